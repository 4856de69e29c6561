package dev.lamina.runtime.internal.placeholders;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.text.SafeText;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The inside of one {@code ${…}}, split into a name and what follows it.
 *
 * @param operator empty, or {@code :} before a default, or one of a shell's such as {@code :-}
 */
public record Placeholder(String name, String operator, String word) {

  /** What other tools put before a colon to name a store or a decoder. */
  private static final String SCHEMES =
      " file env sys vault secret secrets ssm sm aws azure gcp kms base64 classpath url directory ";

  /** Returns the index of the first colon that is in no nested placeholder, or the length. */
  static int endOfFirstWord(String body) {
    int open = 0;
    for (int i = 0; i < body.length(); i++) {
      char c = body.charAt(i);
      open += c == '{' ? 1 : c == '}' ? -1 : 0;
      if (c == ':' && open <= 0) {
        return i;
      }
    }
    return body.length();
  }

  public String firstWord() {
    return name.substring(0, Math.min(256, endOfFirstWord(name)));
  }

  private boolean startsWithScheme() {
    return !firstWord().isBlank() && SCHEMES.contains(" " + firstWord() + " ");
  }

  /**
   * Returns the other reading of {@code ${hostname:localhost}}, if this may have one. A word such
   * as "password" is never a default, since an app that is given it would start and then fail
   * obscurely.
   */
  @Nullable Placeholder withLastWordAsDefault(Values values) {
    int colon = name.indexOf(':');
    if (!operator.isEmpty() || colon < 1 || colon != name.lastIndexOf(':') || startsWithScheme()) {
      return null;
    }
    String last = name.substring(colon + 1);
    return values.namesSecret(last) ? null : new Placeholder(firstWord(), ":", last);
  }

  /** Says whether it is written as {@code ${HOST:localhost}}, which means a variable. */
  boolean isVariableWithDefault() {
    return !operator.isEmpty() && isOneWordInCapitals();
  }

  private boolean isOneWordInCapitals() {
    return isWholeName(name)
        && name.indexOf('.') < 0
        && name.indexOf('_') < 0
        && name.indexOf(':') < 0;
  }

  /** Says why using the default may be a misreading, or returns null. It quotes no default. */
  @Nullable String doubt(boolean isFirstWordASection, Values values) {
    String first = SafeText.brief(firstWord());
    if (isOneWordInCapitals() && isPlainWord(word)) {
      boolean namesSecret = values.namesSecret(word) && !values.namesSecret(name);
      return isFirstWordASection || namesSecret
          ? "the word after ${"
              + first
              + ": is taken as a default, since there is no such key; for a key write ${"
              + first
              + ".NAME}, and for a variable a name such as ${APP_"
              + first
              + ":default}"
          : null;
    } else if (!isFirstWordASection
        && (name.indexOf(':') >= 0 || (startsWithScheme() && !word.isEmpty()))) {
      return "nothing resolves ${"
          + first
          + ":…}, so its last part is taken as a default, and no store is asked;"
          + " add a source, or write the name with a dot or in capitals, as in ${app."
          + first
          + ":default}";
    }
    return null;
  }

  /** Returns the index of the brace that closes the placeholder at {@code start}, or -1. */
  public static int end(String text, int start) {
    int open = 0;
    for (int i = start + 1; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '{') {
        open++;
      } else if (c == '}' && --open == 0) {
        return i;
      }
    }
    return -1;
  }

  /** Says whether a text is one placeholder and nothing else. */
  public static boolean isWhole(String text) {
    return text.startsWith("${") && end(text, 0) == text.length() - 1;
  }

  /** Returns the key that a text names, which must be {@linkplain #isWhole one placeholder}. */
  public static Key keyNamedBy(String whole) {
    return Key.of(of(whole.substring(2, whole.length() - 1), false).name());
  }

  public static Placeholder of(String body, boolean shell) {
    Placeholder asShell = shell ? asShell(body) : null;
    if (asShell != null) {
      return asShell;
    }
    int colon = colonBeforeDefault(body);
    return colon < 0
        ? new Placeholder(body, "", "")
        : new Placeholder(body.substring(0, colon), ":", body.substring(colon + 1));
  }

  private static @Nullable Placeholder asShell(String body) {
    int end = 0;
    while (end < body.length()
        && (Character.isLetterOrDigit(body.charAt(end)) || body.charAt(end) == '_')) {
      end++;
    }
    int sign = body.startsWith(":", end) ? end + 1 : end;
    if (end == 0 || sign >= body.length() || "-=+?".indexOf(body.charAt(sign)) < 0) {
      return null;
    }
    return new Placeholder(
        body.substring(0, end), body.substring(end, sign + 1), body.substring(sign + 1));
  }

  /** A colon separates segments as long as what follows could be one; then it starts a default. */
  private static int colonBeforeDefault(String body) {
    String[] parts = body.split(":", Limits.LEVELS + 2);
    String first = parts[0];
    boolean isWholeName = isWholeName(first);
    int colon = first.length();
    for (int i = 1; i < parts.length; i++) {
      if (isWholeName || !isSegment(parts, i)) {
        return colon;
      }
      colon += 1 + parts[i].length();
    }
    return -1;
  }

  private static boolean isWholeName(String name) {
    return name.indexOf('.') >= 0
        || (name.equals(name.toUpperCase(Locale.ROOT))
            && !name.equals(name.toLowerCase(Locale.ROOT)));
  }

  /** Says whether the default is words with dots, which may as well be the rest of the key. */
  boolean couldBeKey() {
    return !isWholeName(name)
        && name.length() < 1024
        && word.indexOf('.') > 0
        && isPlainWord(word.replace('.', '-').replace(':', '-'));
  }

  /** Says whether a text has a default such as {@code ${HOST:-localhost}}. */
  public static boolean hasShellDefault(String text) {
    for (int start = text.indexOf("${"); start >= 0; start = text.indexOf("${", start + 2)) {
      int end = start + 2;
      while (end < text.length()
          && (Character.isLetterOrDigit(text.charAt(end)) || text.charAt(end) == '_')) {
        end++;
      }
      // A dash or a capital may start a flag such as -Xmx1g, and -1 is a common "none".
      char next = end + 2 < text.length() ? text.charAt(end + 2) : ' ';
      boolean isMinusOne =
          next == '1' && !(end + 3 < text.length() && Character.isDigit(text.charAt(end + 3)));
      if (text.startsWith(":-", end)
          && (start == 0 || text.charAt(start - 1) != '$')
          && (Character.isLowerCase(next)
              || "}/".indexOf(next) >= 0
              || (Character.isDigit(next) && !isMinusOne))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isSegment(String[] parts, int i) {
    String part = parts[i];
    String next = i + 1 < parts.length ? parts[i + 1] : null;
    if (next != null) {
      boolean startsUrl = next.startsWith("//") || (part.equals("jdbc") && i + 2 < parts.length);
      boolean isDrive = part.length() == 1 && (next.startsWith("\\") || next.startsWith("/"));
      if (startsUrl || isDrive) {
        return false;
      }
      if (Names.index(part) >= 0) {
        return isSegment(parts, i + 1);
      }
    }
    return isPlainWord(part) && !part.equalsIgnoreCase("true") && !part.equalsIgnoreCase("false");
  }

  private static boolean isPlainWord(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!Character.isLetter(c) && (i == 0 || !(Character.isDigit(c) || c == '-' || c == '_'))) {
        return false;
      }
    }
    return !text.isEmpty();
  }
}
