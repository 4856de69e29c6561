package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import java.util.Arrays;

/**
 * A TOML file as TomlJ may safely get it, and the way back to the file's lines.
 *
 * <p>Comments and blank lines are left out, since TomlJ takes many seconds over a run of two
 * thousand blank lines. Tokens are counted, since it holds hundreds of bytes for each before it
 * gives the first key, and so would fill the app's heap before the limit on keys is reached.
 */
final class TomlInput {
  private static final int MOST_TOKENS = 500_000;

  private final String file;
  private final Entries root;
  private final StringBuilder text = new StringBuilder();

  /** For each line of the text, from 0, its line in the file. */
  private int[] fileLines = new int[64];

  private int lines;
  private boolean isLineEmpty = true;
  private int tokens;
  private int at;
  private int fileLine = 1;

  TomlInput(String file, Entries root) {
    this.file = file;
    this.root = root;
    while (at < file.length()) {
      next();
    }
  }

  String text() {
    return text.toString();
  }

  /** Returns the file's line for one of the text. What lies past the end is on the last. */
  int fileLine(int line) {
    return fileLines[Math.max(0, Math.min(line, lines) - 1)];
  }

  private void next() {
    char c = file.charAt(at);
    if (c == '#') {
      at = Lines.end(file, at);
    } else if (isLineEmpty && Lines.isBlank(c)) {
      fileLine += c == '\n' ? 1 : 0;
      at++;
    } else if (c == '"' || c == '\'') {
      string(c);
    } else {
      if (c != ' ' && !(isWordPart(c) && at > 0 && isWordPart(file.charAt(at - 1)))) {
        countToken();
      }
      copy();
    }
  }

  private static boolean isWordPart(char c) {
    return c == '_' || (c < 128 && Character.isLetterOrDigit(c));
  }

  /** Copies a string whole. If it is not closed, TomlJ says so. */
  private void string(char quote) {
    String triple = String.valueOf(quote).repeat(3);
    boolean isLong = file.startsWith(triple, at);
    String delimiter = isLong ? triple : String.valueOf(quote);
    copyToken(delimiter.length());
    while (at < file.length() && !file.startsWith(delimiter, at)) {
      char c = file.charAt(at);
      if (c == '\n' && !isLong) {
        return;
      } else if (c == '\\' && quote == '"') {
        copyToken(file.startsWith("\n", at + 1) ? 1 : 2);
      } else if (c == quote || c < ' ' || c == 0x7F) {
        copyToken(1);
      } else {
        copy();
      }
    }
    copyToken(delimiter.length());
    // A long string may end in one or two quotes of its own.
    for (int i = 0; isLong && i < 2 && at < file.length() && file.charAt(at) == quote; i++) {
      copy();
    }
  }

  private void copyToken(int length) {
    countToken();
    for (int i = 0; i < length && at < file.length(); i++) {
      copy();
    }
  }

  private void copy() {
    if (isLineEmpty) {
      if (lines == fileLines.length) {
        fileLines = Arrays.copyOf(fileLines, 2 * lines);
      }
      fileLines[lines++] = fileLine;
    }
    char c = file.charAt(at++);
    text.append(c);
    isLineEmpty = c == '\n';
    fileLine += isLineEmpty ? 1 : 0;
  }

  private void countToken() {
    // TomlJ holds all tokens before it gives the first key.
    LayerBuilder.expectKeys(root, tokens / 5, fileLine);
    if (++tokens > MOST_TOKENS) {
      throw root.error(
          fileLine,
          "there are more than TOML's limit of 500,000 names, values and signs, or about 100,000"
              + " keys; split the file, or write it as JSON");
    }
  }
}
