package dev.lamina.runtime.internal.format;

/** Counts what speaks for and against some bytes being UTF-8. */
final class Utf8Census {
  /** How many well-formed characters of two or more bytes there are. */
  int multiByte;

  /** How many bytes belong to no character. */
  int malformed;

  int firstMalformed;

  /** Whether this is UTF-8 up to a last character that is incomplete. */
  boolean isCutShort;

  Utf8Census(byte[] content) {
    for (int i = 0; i < content.length; ) {
      int lead = content[i] & 0xFF;
      int length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
      int valid = validBytes(content, i, length);
      if (valid == length) {
        multiByte += length > 1 ? 1 : 0;
        i += length;
        continue;
      }
      if (malformed++ == 0) {
        firstMalformed = i;
        // One last byte alone is more likely a Windows-1252 letter, unless that letter is Ã.
        isCutShort = i + valid == content.length && (multiByte > 0 || valid > 1 || lead == 0xC3);
      }
      i++;
    }
  }

  /** Returns how many bytes of a character are as they should be. */
  private static int validBytes(byte[] content, int start, int length) {
    int lead = content[start] & 0xFF;
    if (lead >= 0x80 && (lead < 0xC2 || lead > 0xF4)) {
      return 0;
    }
    // The range of the second byte rules out overlong forms, surrogates and what is past U+10FFFF.
    int min = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int max = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    int valid = 1;
    for (; valid < length && start + valid < content.length; valid++, min = 0x80, max = 0xBF) {
      int next = content[start + valid] & 0xFF;
      if (next < min || next > max) {
        break;
      }
    }
    return valid;
  }
}
