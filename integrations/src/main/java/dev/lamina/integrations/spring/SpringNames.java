package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Names;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Spring's names for Lamina's keys. */
final class SpringNames {
  /** It holds the credentials of remote sources. */
  private static final Key OWN = Key.of("Lamina");

  /** Spring would refuse "Warning", and make the others the app's own levels, beyond undoing. */
  private static final Key LEVELS = Key.of("logging.level");

  private SpringNames() {}

  /** Says whether Lamina keeps its own value of a key from Spring. */
  static boolean isKeptFromSpring(Key key) {
    return key.startsWith(OWN) || key.startsWith(LEVELS);
  }

  static String of(Key key) {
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
  static String dashed(String name) {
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
   * Returns the key that all of Spring's spellings of a name share: only letters and digits count.
   */
  static Key uniform(String name) {
    return Key.of(name.replace("-", "").replace("_", "").toLowerCase(Locale.ROOT));
  }

  static Key uniform(Key key) {
    return uniform(of(key));
  }

  /** Spring tries all of {@code name:default} as a name first. */
  static boolean hasDefault(String name) {
    int colon = name.indexOf(':');
    return colon >= 0 && name.lastIndexOf('[', colon) <= name.lastIndexOf(']', colon);
  }

  /** Returns the outermost list that a key is an item of, or lies within. */
  static @Nullable Key listAround(Key key) {
    for (int depth = 2; depth <= key.depth(); depth++) {
      if (Names.index(key.prefix(depth).name()) >= 0) {
        return key.prefix(depth - 1);
      }
    }
    return null;
  }
}
