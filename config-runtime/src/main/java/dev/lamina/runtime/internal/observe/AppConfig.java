package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an adapter reports of one configuration of the app: its sources and its values, as plain
 * data. It serves one answer, and is not kept.
 *
 * @param context what tells it from the app's other configurations, or empty text
 * @param isAlwaysNamed whether origins name the context even if no other one disagrees
 * @param sources highest first
 * @param values gives them, but need not list the keys of the sources that it is given, which are
 *     too large
 */
public record AppConfig(
    String context,
    boolean isAlwaysNamed,
    List<Source> sources,
    Function<Set<Source>, List<Value>> values) {
  /** Makes the one configuration of an app. */
  public AppConfig(List<Source> sources, Function<Set<Source>, List<Value>> values) {
    this("", false, sources, values);
  }

  /** What a source is, which decides how its values are masked and listed. */
  public enum Kind {
    /** A file, or whatever else is judged like one. */
    FILE,
    /** The framework's built-in values, which are listed only on request. */
    DEFAULTS,
    /** A vault, a server or the unknown. All its values are masked. */
    SECRET,
    /** Variables, properties or arguments. It has no row of its own. */
    PROCESS,
    LAMINAS_FILES,
    LAMINAS_OVERRIDES;

    boolean isLaminas() {
      return this == LAMINAS_FILES || this == LAMINAS_OVERRIDES;
    }
  }

  /** One source. Several with one name, such as the documents of a file, share a row. */
  public static final class Source {
    final String name;
    final Kind kind;
    final int keys;
    @Nullable OnDisk disk;
    @Nullable Instant readAt;
    @Nullable SourceStatus failure;
    String note = "";
    List<Layer> layers = List.of();
    Predicate<Layer> withholds = layer -> false;

    public Source(String name, Kind kind, int keys) {
      this.name = name;
      this.kind = kind;
      this.keys = keys;
    }

    public Source comparedBy(@Nullable OnDisk other) {
      disk = other;
      return this;
    }

    public Source readAt(Instant time) {
      readAt = time;
      return this;
    }

    public Source notUnderstood(String why) {
      failure = SourceStatus.notUnderstood("app: " + name, why);
      return this;
    }

    /**
     * Names the layers that Lamina's source leaves out, since the framework loads those files
     * itself.
     */
    public Source withholding(Predicate<Layer> isLeftOut) {
      withholds = isLeftOut;
      return this;
    }

    /** Returns what this source has for a key. The line is 0 if it is not known. */
    public Written has(String key, String text, int line) {
      return has(key, text, name, line);
    }

    /** Returns a value whose origin is not the source's name, but such as {@code -Dport}. */
    public Written has(String key, String text, String origin, int line) {
      return new Written(
          this, new LayerEntry(Key.of(key), text, false, kind == Kind.SECRET, origin, line));
    }
  }

  /** What one source has for a key, with its placeholders as written. */
  public record Written(Source source, LayerEntry entry) {}

  /**
   * What the app gets for one key. A list needs one only if its source replaces the items of
   * others.
   *
   * @param written the winner, and then what it shadows
   * @param isListed false for a variable or property that nothing shows to be meant for the app
   * @param yieldsToLamina whether Lamina's own value is the one to show, where it has one
   */
  public record Value(
      AppText text, List<Written> written, boolean isListed, boolean yieldsToLamina) {
    /**
     * Takes the names that its placeholders have. It is listed if a file, or the like, has the key.
     */
    public Value(String text, Collection<String> builtFrom, List<Written> written) {
      this(
          new AppText(text, builtFrom.stream().map(Key::of).collect(Collectors.toSet())),
          written,
          written.stream().anyMatch(one -> one.source.kind != Kind.PROCESS),
          false);
    }

    LayerEntry winner() {
      return written.get(0).entry;
    }

    Key key() {
      return winner().key();
    }
  }

  /** Gives each text within a value that may be a list or a map, under its own key. */
  public static void flatten(String name, @Nullable Object value, BiConsumer<String, String> out) {
    if (value instanceof List<?> items && !items.isEmpty()) {
      for (int i = 0; i < items.size(); i++) {
        flatten(name + "[" + i + "]", items.get(i), out);
      }
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, item) -> flatten(name + "." + key, item, out));
    } else if (value != null) {
      out.accept(name, value.toString());
    }
  }
}
