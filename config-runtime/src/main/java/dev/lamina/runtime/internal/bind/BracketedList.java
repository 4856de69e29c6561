package dev.lamina.runtime.internal.bind;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code ["x", "y"]} and {@code [x, y]}, as people write a list in a variable. */
final class BracketedList {
  private final String text;
  private int position = 1;
  private boolean hasQuotesOrCommas;

  private BracketedList(String text) {
    this.text = text;
  }

  /**
   * Returns the items, or null for other text. It takes a comma or quotes inside one pair of
   * brackets to make a list, since {@code [::1]} and {@code [a-z]} are values.
   */
  static @Nullable List<String> items(String text) {
    return new BracketedList(text).read();
  }

  private @Nullable List<String> read() {
    List<String> items = new ArrayList<>();
    while (skipSpaces() != ']') {
      String item = isQuote(peek()) ? quoted() : bare();
      if (item == null || (skipSpaces() != ',' && peek() != ']')) {
        return null;
      }
      items.add(item);
      if (peek() == ',') {
        hasQuotesOrCommas = true;
        position++;
      }
    }
    return position == text.length() - 1 && (hasQuotesOrCommas || items.isEmpty()) ? items : null;
  }

  /** An item keeps the brackets that it opens itself, with the commas in them. */
  private @Nullable String bare() {
    int start = position;
    for (int depth = 0; position < text.length(); position++) {
      char c = peek();
      if (depth == 0 && (c == ',' || c == ']')) {
        return text.substring(start, position).strip();
      }
      depth += c == '[' || c == '{' ? 1 : depth > 0 && (c == ']' || c == '}') ? -1 : 0;
    }
    return null;
  }

  private @Nullable String quoted() {
    hasQuotesOrCommas = true;
    char quote = text.charAt(position++);
    StringBuilder item = new StringBuilder();
    while (position < text.length()) {
      char c = text.charAt(position++);
      if (c == quote) {
        return item.toString();
      }
      item.append(c == '\\' && quote == '"' ? escaped() : c);
    }
    return null;
  }

  /** Reads one of JSON's escapes. Any other backslash is itself, as in a Windows path. */
  private char escaped() {
    int simple = "\"\\/bfnrt".indexOf(peek());
    if (simple >= 0) {
      position++;
      return "\"\\/\b\f\n\r\t".charAt(simple);
    }
    int end = position + 5;
    if (peek() == 'u'
        && end <= text.length()
        && text.substring(position + 1, end).chars().allMatch(HexFormat::isHexDigit)) {
      position = end;
      return (char) HexFormat.fromHexDigits(text, end - 4, end);
    }
    return '\\';
  }

  private static boolean isQuote(char c) {
    return c == '"' || c == '\'';
  }

  private char skipSpaces() {
    while (Character.isWhitespace(peek())) {
      position++;
    }
    return peek();
  }

  private char peek() {
    return position < text.length() ? text.charAt(position) : '\0';
  }
}
