package dev.lamina.integrations.spring.context;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Spring's names for Lamina's keys. */
public final class SpringNames {
  /** It holds the credentials of remote sources. */
  private static final Key OWN = Key.of("Lamina");

  /** Spring would refuse "Warning", and make the others the app's own levels, beyond undoing. */
  private static final Key LEVELS = Key.of("logging.level");

  private static final Pattern DASH_BEFORE_DIGIT = Pattern.compile("[-_](?=\\d)(?![^\\[]*])");

  private SpringNames() {}

  /** Says whether Lamina keeps its own value of a key from Spring. */
  public static boolean isKeptFromSpring(Key key) {
    return key.startsWith(OWN) || key.startsWith(LEVELS);
  }

  public static String of(Key key) {
    StringBuilder text = new StringBuilder();
    for (String name : key.names()) {
      if (Names.isExact(name)) {
        text.append(name);
      } else if (text.isEmpty()) {
        text.append(name.replace(':', '.'));
      } else {
        text.append(isPlain(name) ? "." + name.replace(':', '.') : "[" + name + "]");
      }
    }
    return text.toString();
  }

  /** Spring drops all other characters from a map key that is not in brackets. */
  private static boolean isPlain(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c != '.' && c != '-' && c != '_' && c != ':' && !Character.isLetterOrDigit(c)) {
        return false;
      }
    }
    return Names.index(name) < 0;
  }

  /** Returns the form in which Spring's binder asks, which finds the most spellings. */
  public static String dashed(String name) {
    StringBuilder dashed = new StringBuilder();
    boolean isInBrackets = false;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      isInBrackets = c == '[' || (isInBrackets && c != ']');
      if (isInBrackets) {
        dashed.append(c);
      } else if (Character.isUpperCase(c) && i > 0 && Character.isLowerCase(name.charAt(i - 1))) {
        dashed.append('-').append(Character.toLowerCase(c));
      } else {
        dashed.append(c == '_' ? '-' : Character.toLowerCase(c));
      }
    }
    return dashed.toString();
  }

  /**
   * Returns the key that all of Spring's spellings of a name share. A key already ignores case, and
   * dashes between letters; Spring also ignores those before a digit, except within brackets.
   */
  public static Key uniform(String name) {
    return Key.of(DASH_BEFORE_DIGIT.matcher(name).replaceAll(""));
  }

  public static Key uniform(Key key) {
    return uniform(of(key));
  }

  /** Returns the name that a variable sets, as {@code shop.hosts[0]} for {@code SHOP_HOSTS_0}. */
  public static String ofVariable(String variable) {
    return variable
        .toLowerCase(Locale.ROOT)
        .replace('_', '.')
        .replaceAll("\\.(\\d+)(?=\\.|$)", "[$1]");
  }

  /** Spring tries all of {@code name:default} as a name first. */
  public static boolean hasDefault(String name) {
    int colon = name.indexOf(':');
    return colon >= 0 && name.lastIndexOf('[', colon) <= name.lastIndexOf(']', colon);
  }

  /** Returns the outermost list that a key is an item of, or lies within. */
  public static @Nullable Key listAround(Key key) {
    for (int depth = 2; depth <= key.depth(); depth++) {
      if (Names.index(key.prefix(depth).name()) >= 0) {
        return key.prefix(depth - 1);
      }
    }
    return null;
  }
}
