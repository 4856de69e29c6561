package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Entries.Rule;
import java.util.Set;

/**
 * Reads {@code NAME=value} lines, as shells, Docker Compose and the dotenv libraries write them.
 */
final class DotenvParser {
  private static final Set<Rule> EXPANDED = Set.of(Rule.LAST_WINS, Rule.SHELL);
  private static final Set<Rule> LITERAL = Set.of(Rule.LAST_WINS, Rule.LITERAL);
  private static final String SHELL_QUOTE = "'\\''";

  private final String text;
  private final Entries root;
  private int at;
  private int line = 1;

  DotenvParser(String text, Entries root) {
    this.text = text;
    this.root = root;
  }

  void parseFile() {
    for (; at < text.length(); at = Lines.end(text, at) + 1, line++) {
      if (!restIsBlankOrComment()) {
        variable();
      }
    }
  }

  private void variable() {
    int nameLine = line;
    String name = word();
    if (name.equals("export") && peek() != '=' && !restIsBlankOrComment()) {
      name = word();
    }
    // To Docker and to a shell, a bare name passes on a variable, which is a layer anyway.
    if (restIsBlankOrComment() && isVariableName(name)) {
      return;
    }
    if (peek() != '=') {
      throw root.error(
          line,
          "expected NAME=value, with no space in the name; put a value of several lines in quotes");
    }
    if (name.isEmpty()) {
      throw root.error(line, "there is no name before the =; add one");
    }
    if (name.indexOf('"') >= 0 || name.indexOf('\'') >= 0) {
      throw root.error(line, "the name holds a quote; put only the value in quotes");
    }
    Entries out = root.variable(name, nameLine);
    int start = ++at;
    skipBlanks();
    if (peek() == '\'') {
      out.value(singleQuoted(), nameLine, LITERAL);
    } else if (peek() == '"') {
      doubleQuoted(quoted('"'), out, nameLine);
    } else if (peek() == '`' && backtickIsQuote()) {
      out.value(quoted('`'), nameLine, EXPANDED);
    } else {
      out.value(unquoted(start), nameLine, EXPANDED);
    }
  }

  /** Anything else on a line of its own is more likely the rest of a value that was wrapped. */
  private static boolean isVariableName(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      boolean mayFollow = Character.isDigit(c) || c == '.' || c == '-';
      if (!Character.isLetter(c) && c != '_' && !(i > 0 && mayFollow)) {
        return false;
      }
    }
    return !name.isEmpty();
  }

  private String word() {
    int start = at;
    while (peek() != '=' && !Lines.isBlank(peek())) {
      at++;
    }
    String word = text.substring(start, at);
    skipBlanks();
    return word;
  }

  private String unquoted(int start) {
    // A comment needs a blank before it, and can't start inside a placeholder's default.
    int open = 0;
    int comment = -1;
    for (; peek() != '\n'; at++) {
      char c = peek();
      if (c == '#' && comment < 0 && Lines.isBlank(text.charAt(at - 1))) {
        comment = at;
      } else if (c == '{' && text.charAt(at - 1) == '$') {
        open++;
      } else if (c == '}' && open > 0 && --open == 0) {
        comment = -1;
      }
      if (comment >= 0 && open == 0) {
        break;
      }
    }
    return Lines.trim(text, start, comment < 0 ? at : comment);
  }

  /**
   * A password may start with a backtick too. So it is a quote only if the next one ends a line,
   * and the lines up to there are not variables of their own.
   */
  private boolean backtickIsQuote() {
    int closing = text.indexOf('`', at + 1);
    if (closing < 0 || text.startsWith("#", closing + 1) || !endsValue(closing + 1)) {
      return false;
    }
    int lineEnd = Lines.end(text, at);
    if (closing < lineEnd) {
      return true;
    }
    while (lineEnd < closing) {
      int start = lineEnd + 1;
      lineEnd = Lines.end(text, start);
      String content = Lines.trim(text, start, lineEnd);
      int name = content.startsWith("export ") ? "export ".length() : 0;
      int equals = content.indexOf('=');
      if (!endsValue(start) && (equals < 0 || !isVariableName(Lines.trim(content, name, equals)))) {
        return true;
      }
    }
    return false;
  }

  /** A quote inside is {@code \'}, or a shell's {@code '\''}. Other backslashes are text. */
  private String singleQuoted() {
    int opened = line;
    StringBuilder value = new StringBuilder();
    for (at++; peek() != '\'' || text.startsWith(SHELL_QUOTE, at); at++) {
      requireMore('\'', opened);
      if (peek() == '\'') {
        at += SHELL_QUOTE.length() - 1;
      } else if (text.startsWith("\\'", at)
          && !text.startsWith(SHELL_QUOTE, at + 1)
          && !endsValue(at + 2)) {
        // The quote of 'C:\temp\' ends the line, so there it closes the value.
        at++;
      }
      line += peek() == '\n' ? 1 : 0;
      value.append(peek());
    }
    closeQuote(opened);
    return value.toString();
  }

  /** Takes a value in quotes, and returns what is written between them. */
  private String quoted(char quote) {
    int opened = line;
    int start = ++at;
    for (boolean escaped = false; escaped || peek() != quote; at++) {
      requireMore(quote, opened);
      line += peek() == '\n' ? 1 : 0;
      escaped = !escaped && quote == '"' && peek() == '\\';
    }
    String written = text.substring(start, at);
    closeQuote(opened);
    return written;
  }

  private void requireMore(char quote, int opened) {
    if (at >= text.length()) {
      throw root.error(opened, "the quote is never closed; add the closing " + quote);
    }
  }

  private void closeQuote(int opened) {
    at++;
    if (!restIsBlankOrComment()) {
      throw root.error(
          opened,
          line == opened
              ? "text follows the closing quote; put the whole value in one pair of quotes"
              : "the quote runs to line " + line + ", where text follows it; close it earlier");
    }
  }

  private void doubleQuoted(String written, Entries out, int nameLine) {
    StringBuilder plain = new StringBuilder(written.length());
    StringBuilder template = new StringBuilder(written.length());
    boolean hasPlaceholder = false;
    for (int i = 0; i < written.length(); ) {
      char c = written.charAt(i++);
      int escape = c == '\\' ? "nrt\"\\$`\n".indexOf(written.charAt(i)) : -1;
      if (escape >= 0) {
        c = "\n\r\t\"\\$`\n".charAt(escape);
        if (written.charAt(i++) == '\n') {
          continue;
        }
        if (c == '$' && written.startsWith("${", i)) {
          throw root.error(
              nameLine, "a $ can't stand right before a placeholder; move it into the variable");
        }
      }
      if (c == '$' && written.startsWith("{", i)) {
        hasPlaceholder |= escape < 0;
        template.append(escape < 0 ? "" : "$");
      }
      plain.append(c);
      template.append(c);
    }
    out.value(
        (hasPlaceholder ? template : plain).toString(),
        nameLine,
        hasPlaceholder ? EXPANDED : LITERAL);
  }

  private boolean restIsBlankOrComment() {
    skipBlanks();
    return peek() == '\n' || peek() == '#';
  }

  /** Says whether only blanks or a comment are left of the line, from a position on. */
  private boolean endsValue(int from) {
    int here = at;
    at = from;
    boolean ends = restIsBlankOrComment();
    at = here;
    return ends;
  }

  private void skipBlanks() {
    while (peek() != '\n' && Lines.isBlank(peek())) {
      at++;
    }
  }

  private char peek() {
    return at < text.length() ? text.charAt(at) : '\n';
  }
}
