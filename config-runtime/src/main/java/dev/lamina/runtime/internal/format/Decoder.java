package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.spi.Entries;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of a file into text. Plain UTF-8 is read here, and loads no other class. */
final class Decoder {
  private Decoder() {}

  static String decode(byte[] content, @Nullable Charset encoding, boolean isXml, Entries out) {
    if (content.length > Limits.FILE_BYTES) {
      throw out.error(0, Limits.TOO_LARGE);
    }
    String text = new String(content, StandardCharsets.UTF_8);
    // Bytes that are not UTF-8 have become U+FFFD, and UTF-16 or UTF-32 leaves zeros.
    if (isXml || encoding != null || text.indexOf(0xFFFD) >= 0 || text.indexOf(0) >= 0) {
      text = new Encodings(content, out).decode(encoding, isXml);
    }
    return withoutMark(text);
  }

  /** Drops the byte-order mark, which some tools write once more on each save. */
  static String withoutMark(String text) {
    int start = 0;
    while (start < text.length() && text.charAt(start) == 0xFEFF) {
      start++;
    }
    return text.substring(start);
  }
}
