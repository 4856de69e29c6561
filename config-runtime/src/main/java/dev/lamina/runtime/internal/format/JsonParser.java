package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import java.util.HexFormat;

/**
 * Reads one JSON text. It is our own because loading Jackson's streaming parser alone adds over a
 * third to the start of a JVM with an idle agent. The recursion is bounded by the limit on levels,
 * which {@link Entries} enforces.
 */
final class JsonParser {
  private static final int END = -1;

  /** Cutting a string from this is a plain copy, while making one from characters converts each. */
  private final String whole;

  private final char[] text;
  private final Entries root;
  private int at;
  private int line = 1;

  JsonParser(String text, Entries root) {
    this.whole = text;
    this.text = text.toCharArray();
    this.root = root;
  }

  void parseFile() {
    if (peek() == END) {
      return;
    }
    // Below the root, as for a JSON value in a store, any value is fine; Entries refuses the rest.
    value(root, line);
    if (peek() != END) {
      throw error("there is more after the end of the JSON; check that the braces match");
    }
  }

  private void value(Entries out, int keyLine) {
    switch (peek()) {
      case '{' -> object(out);
      case '[' -> array(out, keyLine);
      case '"' -> out.value(string(), keyLine);
      case END -> throw error("the file ends where a value should be; complete it");
      default -> word(out, keyLine);
    }
  }

  private void object(Entries out) {
    int opened = line;
    at++;
    while (!closes('}', opened)) {
      if (peek() != '"') {
        throw error("expected a name; put it in double quotes");
      }
      int keyLine = line;
      String name = string();
      if (peek() != ':') {
        throw root.error(keyLine, "expected a colon after the name; add it");
      }
      at++;
      value(out.name(name, keyLine), keyLine);
      separator('}');
    }
  }

  private void array(Entries out, int keyLine) {
    int opened = line;
    at++;
    out.list(keyLine);
    for (int index = 0; !closes(']', opened); index++) {
      value(out.item(index, line), line);
      separator(']');
    }
  }

  private boolean closes(char closer, int opened) {
    int next = peek();
    if (next == END) {
      throw error("the file ends, but what opens on line " + opened + " does not; add " + closer);
    }
    if (next == closer) {
      at++;
    }
    return next == closer;
  }

  private void separator(char closer) {
    int valueLine = line;
    int next = peek();
    if (next == ',') {
      at++;
    } else if (next != closer && next != END) {
      throw error("expected a comma or " + closer + " after the value on line " + valueLine);
    }
  }

  private void word(Entries out, int keyLine) {
    int start = at;
    while (at < text.length && " \t\r\n,]}/".indexOf(text[at]) < 0) {
      at++;
    }
    String word = whole.substring(start, at);
    if (word.equals("null")) {
      out.remove(keyLine);
    } else if (word.equals("true") || word.equals("false") || isNumber(start)) {
      out.value(word, keyLine);
    } else {
      throw error("expected a value; put text in double quotes, or write a number, true or false");
    }
  }

  private boolean isNumber(int start) {
    int first = start < at && text[start] == '-' ? start + 1 : start;
    int i = digits(first);
    if (i == first) {
      return false;
    }
    if (i < at && text[i] == '.') {
      int fraction = i + 1;
      i = digits(fraction);
      if (i == fraction) {
        return false;
      }
    }
    if (i < at && (text[i] == 'e' || text[i] == 'E')) {
      int exponent = i + 1 < at && (text[i + 1] == '+' || text[i + 1] == '-') ? i + 2 : i + 1;
      i = digits(exponent);
      return i > exponent && i == at;
    }
    return i == at;
  }

  private int digits(int from) {
    while (from < at && text[from] >= '0' && text[from] <= '9') {
      from++;
    }
    return from;
  }

  private String string() {
    char[] chars = text;
    int start = at + 1;
    int end = start;
    while (end < chars.length && chars[end] != '"' && chars[end] != '\\' && chars[end] >= ' ') {
      end++;
    }
    if (end < chars.length && chars[end] == '"') {
      at = end + 1;
      return whole.substring(start, end);
    }
    at = end;
    return restOfString(new StringBuilder().append(chars, start, end - start));
  }

  private String restOfString(StringBuilder string) {
    while (at < text.length && text[at] != '\n' && text[at] != '\r') {
      char c = text[at++];
      if (c == '"') {
        return string.toString();
      }
      if (c < ' ' && c != '\t') {
        throw error("the text holds a control character; remove it, or write it as \\u00XX");
      }
      string.append(c == '\\' ? escape() : c);
    }
    throw error("the text has no closing quote on this line; add it, or write a break as \\n");
  }

  private char escape() {
    int simple = at < text.length ? "\"\\/bfnrt".indexOf(text[at]) : -1;
    if (simple >= 0) {
      at++;
      return "\"\\/\b\f\n\r\t".charAt(simple);
    }
    if (at + 4 < text.length && text[at] == 'u') {
      int code = 0;
      int digits = 0;
      while (digits < 4 && HexFormat.isHexDigit(text[at + 1 + digits])) {
        code = code * 16 + HexFormat.fromHexDigit(text[at + 1 + digits++]);
      }
      if (digits == 4) {
        at += 5;
        return (char) code;
      }
    }
    throw error("a backslash starts no valid escape; write \\\\ for a backslash");
  }

  /** Skips white space and comments, and returns the next character without taking it. */
  private int peek() {
    while (at < text.length) {
      char c = text[at];
      if (c == ' ' || c == '\t') {
        at++;
      } else if (c == '\n' || c == '\r') {
        advance();
      } else if (c == '/' && at + 1 < text.length && text[at + 1] == '/') {
        while (at < text.length && text[at] != '\n' && text[at] != '\r') {
          at++;
        }
      } else if (c == '/' && at + 1 < text.length && text[at + 1] == '*') {
        blockComment();
      } else {
        return c;
      }
    }
    return END;
  }

  private void blockComment() {
    int opened = line;
    for (at += 2; at + 1 < text.length; advance()) {
      if (text[at] == '*' && text[at + 1] == '/') {
        at += 2;
        return;
      }
    }
    throw root.error(opened, "the comment is never closed; add */");
  }

  private void advance() {
    char c = text[at++];
    if (c == '\n' || (c == '\r' && (at == text.length || text[at] != '\n'))) {
      line++;
    }
  }

  private RuntimeException error(String message) {
    return root.error(line, message);
  }
}
