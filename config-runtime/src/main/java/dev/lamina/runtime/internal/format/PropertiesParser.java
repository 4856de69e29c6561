package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Entries.Rule;
import java.util.HexFormat;
import java.util.Set;

/** Reads what {@link java.util.Properties} reads. That class gives no lines, order or repeats. */
final class PropertiesParser {
  private static final Set<Rule> RULES = Set.of(Rule.LAST_WINS);

  private final String text;
  private Entries document;
  private int at;
  private int line = 1;

  /** The character that made the line before this one a comment, or 0. */
  private char commentAbove;

  /** Whether a {@code #---} among comments has been passed since the last setting. */
  private boolean afterRuler;

  PropertiesParser(String text, Entries root) {
    this.text = text;
    this.document = root;
  }

  void parseFile() {
    while (at < text.length()) {
      int start = at;
      skipBlanks();
      char first = at < text.length() ? text.charAt(at) : '\n';
      if (first == '#' || first == '!') {
        comment(first, at == start);
        commentAbove = first;
      } else {
        commentAbove = 0;
        // A line of only a backslash continues nothing, so a comment may follow it.
        if (first == '\n' || text.startsWith("\\\n", at)) {
          nextLine();
        } else {
          setting();
        }
      }
    }
  }

  private void comment(char marker, boolean startsLine) {
    boolean isSeparator =
        startsLine
            && text.startsWith("---", at + 1)
            && Lines.trim(text, at + 4, Lines.end(text, at)).isEmpty();
    nextLine();
    if (!isSeparator) {
      return;
    }
    // As in Spring, three dashes next to another comment are the ruler of a heading.
    if (commentAbove == marker || (at < text.length() && text.charAt(at) == marker)) {
      afterRuler = true;
    } else {
      document = document.nextDocument();
    }
  }

  private void setting() {
    int keyLine = line;
    String content = joinedLines();
    int keyEnd = 0;
    while (keyEnd < content.length() && !endsKey(content.charAt(keyEnd))) {
      keyEnd += content.charAt(keyEnd) == '\\' ? 2 : 1;
    }
    int valueStart = afterBlanks(content, keyEnd);
    if (valueStart < content.length() && endsKey(content.charAt(valueStart))) {
      valueStart = afterBlanks(content, valueStart + 1);
    }
    String key = unescape(content.substring(0, keyEnd), keyLine);
    if (keyEnd > 0 && (isOddSpace(content.charAt(0)) || isOddSpace(content.charAt(keyEnd - 1)))) {
      document.warn(keyLine, "a no-break or zero-width space is part of the key; remove it");
    }
    // Here the ruler was meant as a separator, or the condition would cover all that is above it.
    if (afterRuler && key.startsWith("spring.config.activate.")) {
      document = document.nextDocument();
    }
    afterRuler = false;
    String value = unescape(content.substring(valueStart), keyLine);
    document.key(key, keyLine).value(value, keyLine, RULES);
  }

  /** Takes a line and those that continue it. The result never ends in half an escape. */
  private String joinedLines() {
    int firstEnd = Lines.end(text, at);
    if (text.charAt(firstEnd - 1) != '\\') {
      String whole = text.substring(at, firstEnd);
      nextLine();
      return whole;
    }
    StringBuilder joined = new StringBuilder();
    while (true) {
      int end = Lines.end(text, at);
      int backslashes = 0;
      while (end - backslashes > at && text.charAt(end - backslashes - 1) == '\\') {
        backslashes++;
      }
      joined.append(text, at, end - backslashes % 2);
      nextLine();
      if (backslashes % 2 == 0) {
        return joined.toString();
      }
      skipBlanks();
    }
  }

  private String unescape(String written, int keyLine) {
    if (written.indexOf('\\') < 0) {
      return written;
    }
    StringBuilder plain = new StringBuilder(written.length());
    boolean dropsBackslash = false;
    for (int i = 0; i < written.length(); ) {
      char c = written.charAt(i++);
      if (c == '\\') {
        c = written.charAt(i++);
        int control = "tnrf".indexOf(c);
        if (control >= 0) {
          c = "\t\n\r\f".charAt(control);
        } else if (c == 'u') {
          c = hexCharacter(written, i, keyLine);
          i += 4;
        } else {
          dropsBackslash |= Character.isLetterOrDigit(c);
        }
      }
      plain.append(c);
    }
    if (dropsBackslash) {
      document.warn(keyLine, "a backslash starts no escape and is dropped; write \\\\ to keep it");
    }
    return plain.toString();
  }

  private char hexCharacter(String written, int start, int keyLine) {
    for (int i = start; i < start + 4; i++) {
      if (i == written.length() || !HexFormat.isHexDigit(written.charAt(i))) {
        throw document.error(
            keyLine, "\\u is not followed by four hex digits; write \\\\ for a backslash");
      }
    }
    return (char) HexFormat.fromHexDigits(written, start, start + 4);
  }

  private void nextLine() {
    at = Math.min(Lines.end(text, at) + 1, text.length());
    line++;
  }

  private void skipBlanks() {
    at = afterBlanks(text, at);
  }

  private static int afterBlanks(String content, int from) {
    while (from < content.length() && isBlank(content.charAt(from))) {
      from++;
    }
    return from;
  }

  private static boolean endsKey(char c) {
    return c == '=' || c == ':' || isBlank(c);
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\f';
  }

  private static boolean isOddSpace(char c) {
    return c > 127 && Lines.isBlank(c);
  }
}
