package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of a file into text. */
final class Decoder {
  private Decoder() {}

  @SuppressWarnings("UnusedVariable")
  static String decode(byte[] content, @Nullable Charset encoding, boolean isXml, Entries out) {
    return new String(content, encoding == null ? StandardCharsets.UTF_8 : encoding);
  }
}
