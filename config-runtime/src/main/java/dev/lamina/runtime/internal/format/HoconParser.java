package dev.lamina.runtime.internal.format;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes what Lightbend's library has parsed as keys, with errors in our words, since its own quote
 * the file.
 */
public final class HoconParser {
  /** The start of an origin as {@link HoconIncludes} describes it, also within a merged one. */
  private static final Pattern PLACE = Pattern.compile("#(\\d+)(?:: (\\d+))?");

  private final HoconIncludes includes;

  private final Set<Entries.Rule> rules;

  private HoconParser(HoconIncludes includes, Entries.Rule... rules) {
    this.rules = Set.of(rules);
    this.includes = includes;
  }

  public static void strictly(String text, HoconIncludes includes, Entries out) {
    new HoconParser(includes, Entries.Rule.LITERAL)
        .parse(text, ConfigResolveOptions.defaults(), Limits.ALL_EXPANDED_CHARS, out);
  }

  /** For a file of the app's, whose substitutions may name keys of its other files. */
  public static void tolerantly(
      String text, HoconIncludes includes, long mostCharacters, Entries out) {
    new HoconParser(includes, Entries.Rule.LITERAL)
        .parse(text, ConfigResolveOptions.defaults().setAllowUnresolved(true), mostCharacters, out);
  }

  /**
   * Follows neither includes nor substitutions, and lets {@code max-size} stand beside {@code
   * maxSize}.
   */
  public static void asWritten(String text, Entries out) {
    new HoconParser(HoconIncludes.skipping(out), Entries.Rule.LITERAL, Entries.Rule.LAST_WINS)
        .parse(text, null, 0, out);
  }

  private void parse(
      String text, @Nullable ConfigResolveOptions options, long mostCharacters, Entries out) {
    try {
      Config written = ConfigFactory.parseString(text, includes.optionsFor(0, ConfigSyntax.CONF));
      if (options != null && HoconSubstitutions.sizeOf(written.root()) > mostCharacters) {
        throw out.error(0, "its substitutions expand to too much text; use fewer");
      }
      write(
          (options == null ? written : written.resolve(options)).root(),
          written.root(),
          List.of(),
          out);
    } catch (ConfigException e) {
      String cause =
          e instanceof ConfigException.UnresolvedSubstitution
              ? "nothing resolves a substitution, or several form a cycle; set that key or variable, or write ${?name}"
              : "this is not valid HOCON; check braces, commas and quotes, and put text with signs such as : or @ in quotes";
      throw placed(e.origin(), out).error(lineOf(e.origin()), cause);
    } catch (StackOverflowError e) {
      throw out.error(0, Limits.TOO_DEEP);
    }
  }

  /**
   * @param written the same value before substitution, or the nearest one above it that is known
   * @param below the names that lead from there to the value
   */
  private void write(ConfigValue value, ConfigValue written, List<String> below, Entries out) {
    Map<String, ConfigValue> members = HoconSubstitutions.membersOf(value);
    Map<String, ConfigValue> writtenMembers =
        below.isEmpty() ? HoconSubstitutions.membersOf(written) : null;
    int line = lineOf(written.origin());
    if (members == null) {
      writeLeaf(value, written, below, placed(written.origin(), out), line);
      return;
    } else if (value instanceof ConfigList) {
      placed(written.origin(), out).list(line);
    }
    List<String> names = new ArrayList<>(members.keySet());
    if (value instanceof ConfigObject) {
      names.sort(
          Comparator.comparingInt(
              name -> lineOf(Objects.requireNonNull(members.get(name)).origin())));
    }
    for (String name : names) {
      ConfigValue member = Objects.requireNonNull(members.get(name));
      ConfigValue own = writtenMembers == null ? null : writtenMembers.get(name);
      int memberLine = lineOf((own != null ? own : member).origin());
      Entries at =
          value instanceof ConfigList
              ? out.item(Integer.parseInt(name), memberLine)
              : out.name(name, memberLine);
      write(
          member,
          own != null ? own : written,
          own != null ? List.of() : Stream.concat(below.stream(), Stream.of(name)).toList(),
          at);
    }
  }

  private void writeLeaf(
      ConfigValue value, ConfigValue written, List<String> below, Entries out, int line) {
    String text = HoconSubstitutions.textOf(value);
    if (text == null) {
      out.remove(line);
      return;
    }
    // What could not be resolved is one text, in which no rule finds the keys that it may hold.
    boolean holdsOthers =
        !HoconSubstitutions.isResolved(value) && (text.contains("{\"") || text.contains("["));
    (holdsOthers ? out.secret() : out).value(text, line, rules);
    List<Key> names = new ArrayList<>();
    String source =
        HoconSubstitutions.isResolved(written) ? "" : HoconSubstitutions.render(written);
    for (String name : HoconSubstitutions.namesIn(source)) {
      names.add(Key.of(below.isEmpty() ? name : name + "." + String.join(".", below)));
    }
    if (!names.isEmpty()) {
      LayerBuilder.substituted(
          out, names, !below.isEmpty() || source.matches("(?s)(.*,\\s*)?\\$\\{[^}]*}"));
    }
  }

  private Entries placed(@Nullable ConfigOrigin origin, Entries out) {
    Matcher place = PLACE.matcher(origin == null ? "" : origin.description());
    return place.find() ? includes.in(Integer.parseInt(place.group(1)), out) : out;
  }

  private static int lineOf(@Nullable ConfigOrigin origin) {
    Matcher place = PLACE.matcher(origin == null ? "" : origin.description());
    return place.find() && place.group(2) != null ? Integer.parseInt(place.group(2)) : 0;
  }
}
