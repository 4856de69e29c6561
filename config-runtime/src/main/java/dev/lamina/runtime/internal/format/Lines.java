package dev.lamina.runtime.internal.format;

/** What the formats that are made of lines share. */
final class Lines {
  private Lines() {}

  /**
   * Makes every line end in LF alone, and drops the byte-order marks that joining files leaves at
   * the start of a line, where they would become an unseen part of a key.
   */
  static String normalize(String text) {
    return text.replace("\r\n", "\n").replace('\r', '\n').replace("\n\uFEFF", "\n");
  }

  /** Returns where the line that holds a position ends, in normalized text. */
  static int end(String text, int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }

  /** Returns the line of a position, whichever way the lines end. */
  static int numberAt(CharSequence text, int position) {
    int line = 1;
    for (int i = 0; i < position; i++) {
      char c = text.charAt(i);
      if (c == '\r' || (c == '\n' && (i == 0 || text.charAt(i - 1) != '\r'))) {
        line++;
      }
    }
    return line;
  }

  /** Also true of the no-break and zero-width spaces that come with text copied from a page. */
  static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF;
  }

  /** Returns a part of the text without the blanks around it. */
  static String trim(String text, int start, int end) {
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (end > start && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }
}
