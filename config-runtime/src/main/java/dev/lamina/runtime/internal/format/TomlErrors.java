package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.spi.Entries;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.TomlParseError;

/** Words TomlJ's errors anew, since its own messages quote the file, and so maybe a password. */
final class TomlErrors {
  private static final Pattern DEFINED = Pattern.compile("defined at line (\\d{1,9}), column \\d+");
  private static final Pattern UNCLOSED =
      Pattern.compile(
          "the (array|inline table) opened at line (\\d{1,9}), column \\d+ is unclosed$");

  private TomlErrors() {}

  /** Returns the earliest error, as the later ones may only follow from it. */
  static RuntimeException first(List<TomlParseError> errors, TomlInput input, Entries out) {
    TomlParseError first =
        Collections.min(errors, Comparator.comparingInt(error -> error.position().line()));
    return out.error(
        input.fileLine(first.position().line()),
        reworded(String.valueOf(first.getMessage()), input));
  }

  private static String reworded(String message, TomlInput input) {
    Matcher defined = DEFINED.matcher(message);
    if (message.startsWith("Unexpected ")) {
      return unexpected(message, input);
    } else if (defined.find()) {
      int line = input.fileLine(Integer.parseInt(defined.group(1)));
      return "the key or table is already defined on line " + line + "; keep one";
    } else if (message.startsWith("Nesting is too deep")) {
      return Limits.TOO_DEEP;
    } else if (message.contains("1.1.0")) {
      return "this takes TOML 1.1, but 1.0 is read; keep an inline table on one line with no last"
          + " comma, give a time its seconds, and put text with backslashes in single quotes";
    } else if (message.contains("escape sequence")) {
      return "a backslash starts no valid escape; write \\\\, or put the text in single quotes";
    } else if (message.startsWith("Leading zeros")) {
      return "a number starts with a zero; remove that, or put the value in quotes";
    } else if (message.startsWith("Integer is") || message.startsWith("Float is")) {
      return "the number does not fit in TOML's 64 bits; put it in quotes";
    } else if (message.startsWith("Empty table key")) {
      return "the table has no name; write one between the brackets";
    } else if (message.startsWith("Invalid ")) {
      return "the date, time or number is not valid; correct it, or put it in quotes";
    }
    return "this is not valid TOML; write key = value, with text in quotes";
  }

  /** TomlJ's message ends in what it expected, which is its own wording. */
  private static String unexpected(String message, TomlInput input) {
    Matcher unclosed = UNCLOSED.matcher(message);
    if (unclosed.find()) {
      String closer = unclosed.group(1).equals("array") ? "]" : "}";
      return "the %s that opens on line %d is not closed; add %s"
          .formatted(
              unclosed.group(1), input.fileLine(Integer.parseInt(unclosed.group(2))), closer);
    }
    String expected = message.substring(message.lastIndexOf(", expected ") + 1);
    if (expected.endsWith(" =")) {
      return "expected = after the key; write key = value, and put a key in quotes if it has"
          + " more than letters, digits, - and _";
    } else if (expected.contains("a character") || expected.endsWith("'")) {
      return "the text has no closing quote, or holds a control character; close it, or use three"
          + " quotes for several lines";
    } else if (expected.contains("a key")) {
      return "expected a key or a [table]; start a comment with #, and put a key in quotes if it"
          + " has more than letters, digits, - and _";
    } else if (expected.contains("]") || expected.contains("}")) {
      return "a comma, a closing bracket or a closing brace is missing, or text has no quotes; add them";
    } else if (expected.contains("a value")) {
      return "expected a value; put text in quotes, or write a number, a date, true or false";
    }
    return "more follows where the value or header should end; put text in quotes, and each key on"
        + " a line of its own";
  }
}
