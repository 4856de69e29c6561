package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.List;

/** INI as .NET reads it: sections, whole-line comments, and no escapes. */
final class IniFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("ini");
  }

  @Override
  public void parse(String file, Entries out) {
    String text = Lines.normalize(file);
    Entries section = out;
    for (int start = 0, line = 1; start < text.length(); line++) {
      int end = Lines.end(text, start);
      String content = Lines.trim(text, start, end);
      if (content.startsWith("[")) {
        section = out.key(sectionName(content, line, out), line);
      } else if (!isBlankOrComment(content) || isPathSetting(content)) {
        setting(content, line, section);
      }
      start = end + 1;
    }
  }

  private static boolean isBlankOrComment(String content) {
    return content.isEmpty() || ";#/".indexOf(content.charAt(0)) >= 0;
  }

  /**
   * A slash starts a comment in .NET, but a key in files that map URL paths. What can't be a path
   * with a value stays a comment.
   */
  private static boolean isPathSetting(String content) {
    int equals = content.indexOf('=');
    if (!content.startsWith("/") || equals < 0 || content.startsWith("==", equals)) {
      return false;
    }
    String key = Lines.trim(content, 0, equals);
    boolean isBlockComment = content.startsWith("/*") && content.endsWith("*/");
    boolean startsComment =
        key.length() > 1 && (key.charAt(1) == '/' || Lines.isBlank(key.charAt(1)));
    return !startsComment && !isBlockComment && !key.startsWith("/* ") && !isMalformed(key);
  }

  /** In {@code url: http://host?a=b}, the first {@code =} is not the one that was meant. */
  private static boolean isMalformed(String key) {
    return key.contains(": ") || key.contains("\"");
  }

  private static String sectionName(String header, int line, Entries out) {
    // Brackets nest, as in [servers[0]].
    int end = 1;
    for (int open = 1; open > 0; end++) {
      if (end == header.length()) {
        throw out.error(line, "the section header is not closed; add ]");
      }
      char c = header.charAt(end);
      open += c == '[' ? 1 : c == ']' ? -1 : 0;
    }
    if (!isBlankOrComment(Lines.trim(header, end, header.length()))) {
      throw out.error(line, "text follows the section header; move it to a line of its own");
    }
    String name = Lines.trim(header, 1, end - 1);
    if (name.isEmpty()) {
      throw out.error(line, "the section has no name; write one between the brackets");
    }
    return name;
  }

  private static void setting(String content, int line, Entries section) {
    int equals = content.indexOf('=');
    if (equals < 0) {
      throw section.error(line, "the line has no =; write key=value, or start a comment with ;");
    }
    if (equals == 0) {
      throw section.error(line, "there is no key before the =; add one");
    }
    String key = Lines.trim(content, 0, equals);
    if (isMalformed(key)) {
      throw section.error(line, "the key holds a quote, or a colon and a space; write key=value");
    }
    String value = Lines.trim(content, equals + 1, content.length());
    if (value.length() > 1 && value.startsWith("\"") && value.endsWith("\"")) {
      value = value.substring(1, value.length() - 1);
    } else if (looksCommented(content, equals)) {
      section.warn(
          line,
          "what looks like a comment is part of the value; move it to a line of its own, or put the value in double quotes");
    }
    // The dot of /index.html is part of the path.
    (key.startsWith("/") ? section.name(key, line) : section.key(key, line)).value(value, line);
  }

  private static boolean looksCommented(String content, int equals) {
    for (int i = equals + 1; i + 1 < content.length(); i++) {
      char c = content.charAt(i);
      // With no blank behind it, # starts a colour or a number.
      if ((c == ';' || c == '#')
          && Lines.isBlank(content.charAt(i - 1))
          && (c == ';' || Lines.isBlank(content.charAt(i + 1)))) {
        return true;
      }
    }
    return false;
  }
}
