package dev.lamina.runtime.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.spi.Entries;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/** Works out the encoding of bytes that may be other than plain UTF-8. It replaces no character. */
final class Encodings {
  private static final String REMEDY = "save it as UTF-8, or set the option encoding";
  private static final String DAMAGED = "it is damaged or mixes encodings, so save it as UTF-8";

  /** How much of a file's start is searched for a declaration or the zeros of UTF-16. */
  private static final int SAMPLE = 1024;

  private final byte[] content;
  private final Entries out;

  Encodings(byte[] content, Entries out) {
    this.content = content;
    this.out = out;
  }

  String decode(@Nullable Charset option, boolean isXml) {
    Charset unicode = marked();
    unicode = unicode == null ? unmarkedWide() : unicode;
    if (unicode != null) {
      return strictly(unicode, DAMAGED);
    }
    Charset declared = isXml ? declared() : null;
    Utf8Census utf8 = new Utf8Census(content);
    if (declared != null) {
      if (utf8.malformed == 0 && utf8.multiByte > 0) {
        out.warn(
            1, "the file is read as " + declared + ", as declared, but looks like UTF-8; check it");
      }
      return strictly(declared, "correct the XML declaration");
    }
    if (option != null && prefers(option, utf8)) {
      return strictly(option, "correct the option encoding, or save the file as UTF-8");
    }
    if (utf8.malformed == 0 || utf8.isCutShort) {
      return strictly(UTF_8, DAMAGED);
    }
    refuseBinary();
    if (utf8.multiByte >= utf8.malformed) {
      return strictly(UTF_8, "other parts of it are, so it may mix encodings; " + REMEDY);
    }
    String text = strictly(Charset.forName("windows-1252"), "it is not UTF-8 either, so " + REMEDY);
    out.warn(
        Lines.numberAt(text, utf8.firstMalformed),
        "the file is not UTF-8, and is read as Windows-1252; " + REMEDY);
    return text;
  }

  /** Says whether the bytes are in the option's encoding, and not in UTF-8. */
  private boolean prefers(Charset option, Utf8Census utf8) {
    if (utf8.malformed > 0 || utf8.multiByte == 0) {
      // ISO-2022 uses seven bits only, so it passes for UTF-8.
      return utf8.malformed > 0 || option.name().contains("2022");
    }
    // A word or two of Chinese or Japanese can be well-formed UTF-8 by chance, but then it reads as
    // signs that its own encoding lacks.
    boolean byChance =
        utf8.multiByte <= 4
            && option.canEncode()
            && option.newEncoder().maxBytesPerChar() > 1
            && !option.newEncoder().canEncode(new String(content, UTF_8))
            && new String(content, option).indexOf(0xFFFD) < 0;
    if (byChance) {
      out.warn(
          1,
          "the file is read as "
              + option
              + ", but is valid UTF-8 too; to settle it, save it as UTF-8 with a byte-order mark");
    }
    return byChance;
  }

  private @Nullable Charset marked() {
    if (startsWith(0xEF, 0xBB, 0xBF)) {
      return UTF_8;
    } else if (startsWith(0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    } else if (startsWith(0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    return startsWith(0xFF, 0xFE) ? UTF_16LE : startsWith(0xFE, 0xFF) ? UTF_16BE : null;
  }

  private boolean startsWith(int... bytes) {
    for (int i = 0; i < bytes.length; i++) {
      if (i == content.length || content[i] != (byte) bytes[i]) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Charset unmarkedWide() {
    if (looksWide(4, 0)) {
      return Charset.forName("UTF-32LE");
    } else if (looksWide(4, 3)) {
      return Charset.forName("UTF-32BE");
    }
    return looksWide(2, 0) ? UTF_16LE : looksWide(2, 1) ? UTF_16BE : null;
  }

  /** Says whether the start has many units that are one ASCII character padded with zeros. */
  private boolean looksWide(int width, int low) {
    int units = Math.min(content.length, SAMPLE) / width;
    int padded = 0;
    for (int start = 0; start < units * width; start += width) {
      int zeros = 0;
      for (int i = start; i < start + width; i++) {
        zeros += content[i] == 0 ? 1 : 0;
      }
      padded += zeros == width - 1 && isAsciiText(content[start + low]) ? 1 : 0;
    }
    // Narrow text to which PowerShell's >> has appended UTF-16 must not pass for UTF-16.
    boolean startsNarrow = content.length > 3;
    for (int i = 0; startsNarrow && i < 4; i++) {
      startsNarrow = isAsciiText(content[i]);
    }
    return padded >= 2 && padded * 8 >= units && !startsNarrow;
  }

  /** Returns the encoding of an XML declaration, unless it is one that the bytes show anyway. */
  private @Nullable Charset declared() {
    String start = new String(content, 0, Math.min(content.length, SAMPLE), ISO_8859_1).strip();
    int end = start.indexOf("?>");
    int at = start.indexOf("encoding");
    if (!start.startsWith("<?xml") || at < 0 || at > end || start.charAt(5) > ' ') {
      return null;
    }
    String[] parts = start.substring(at, end).replace('\'', '"').split("\"", -1);
    // .NET declares utf-16 in XML that it writes to a string, however that is then saved.
    if (parts.length < 3 || parts[1].regionMatches(true, 0, "utf", 0, 3)) {
      return null;
    }
    try {
      return Charset.forName(parts[1]);
    } catch (IllegalArgumentException unknown) {
      throw out.error(1, "this JVM does not know the declared encoding; save the file as UTF-8");
    }
  }

  private String strictly(Charset charset, String remedy) {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.wrap(content);
    CharBuffer chars =
        CharBuffer.allocate((int) Math.ceil(content.length * (double) decoder.maxCharsPerByte()));
    CoderResult result = decoder.decode(bytes, chars, false);
    String text = chars.flip().toString();
    if (text.indexOf(0) >= 0) {
      throw binary(text, text.indexOf(0));
    }
    if (result.isError() || bytes.hasRemaining()) {
      throw out.error(
          Lines.numberAt(text, text.length()),
          result.isError()
              ? "the file is not valid " + charset + " here; " + remedy
              : "the file ends inside a " + charset + " character; it is cut short, so restore it");
    }
    return text;
  }

  private void refuseBinary() {
    for (int i = 0; i < content.length; i++) {
      // Old editors end a file with Ctrl-Z, and banners hold the escapes of terminal colours.
      if (content[i] >= 0 && !isAsciiText(content[i]) && content[i] != 0x1A && content[i] != 0x1B) {
        throw binary(new String(content, 0, i, ISO_8859_1), i);
      }
    }
  }

  private RuntimeException binary(String text, int position) {
    return out.error(
        Lines.numberAt(text, position),
        "the file holds binary data, or mixes UTF-16 with other text; save it as UTF-8 text");
  }

  private static boolean isAsciiText(byte b) {
    return b >= ' ' || (b >= '\t' && b <= '\r');
  }
}
