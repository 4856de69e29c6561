package dev.lamina.runtime.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.ErrorReportConfiguration;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of a file into text. It replaces no character. */
final class Decoder {
  private static final String REMEDY = "save it as UTF-8, or set the option encoding";
  private static final String DAMAGED = "it is cut short or mixes encodings, so save it as UTF-8";

  /** .NET declares utf-16 in XML that it writes to a string, however that is then saved. */
  private static final String XML_DECLARATION =
      "(?i)\\s*<\\?xml\\s[^>]*?encoding\\s*=\\s*['\"](?!utf)([^'\"]*)";

  private final byte[] content;
  private final Entries out;

  private Decoder(byte[] content, Entries out) {
    this.content = content;
    this.out = out;
  }

  static String decode(byte[] content, @Nullable Charset option, boolean isXml, Entries out) {
    if (content.length > Limits.FILE_BYTES) {
      throw out.error(0, Limits.TOO_LARGE);
    }
    return withoutMark(new Decoder(content, out).decode(option, isXml));
  }

  /** Drops the byte-order mark, which some tools write once more on each save. */
  static String withoutMark(String text) {
    int start = 0;
    while (start < text.length() && text.charAt(start) == 0xFEFF) {
      start++;
    }
    return text.substring(start);
  }

  private String decode(@Nullable Charset option, boolean isXml) {
    String utf8 = new String(content, UTF_8);
    // Invalid bytes have become U+FFFD, which a valid file may also hold. UTF-16 leaves zeros.
    boolean isUtf8 =
        (utf8.indexOf(0xFFFD) < 0 || Arrays.equals(utf8.getBytes(UTF_8), content))
            && utf8.indexOf(0) < 0;
    Charset declared = isXml ? declaredIn(utf8) : null;
    if (declared != null) {
      String text = strictly(declared, "correct the XML declaration");
      if (isUtf8 && utf8.length() < content.length) {
        out.warn(
            1, "the file is read as " + declared + ", as declared, but looks like UTF-8; check it");
      }
      return text;
    }
    // ISO-2022 uses seven bits only, so it would pass for UTF-8.
    boolean isIso2022 =
        option != null && option.name().contains("2022") && utf8.length() == content.length;
    if (isUtf8 && !isIso2022) {
      warnIfTheOptionFitsToo(utf8, option);
      return utf8;
    }
    Charset unicode = unicodeEncoding();
    if (!unicode.equals(UTF_8) || utf8.startsWith("\uFEFF")) {
      return strictly(unicode, DAMAGED);
    } else if (option != null) {
      return strictly(option, "correct the option encoding, or save the file as UTF-8");
    }
    return asWindows1252(utf8);
  }

  /** A word of Chinese or Japanese can be valid UTF-8 by chance, and then reads as odd signs. */
  private void warnIfTheOptionFitsToo(String utf8, @Nullable Charset option) {
    if (option != null
        && option.canEncode()
        && option.newEncoder().maxBytesPerChar() > 1
        && !utf8.startsWith("\uFEFF")
        && !option.newEncoder().canEncode(utf8)
        && new String(content, option).indexOf(0xFFFD) < 0) {
      LayerBuilder.doubt(
          out,
          1,
          "the file is read as UTF-8, but is valid "
              + option
              + " too; to settle it, save it as UTF-8 with a byte-order mark");
    }
  }

  /** Returns the encoding that a byte-order mark or the zeros of the first character show. */
  private Charset unicodeEncoding() {
    // Jackson looks for a mark in four bytes, which an empty file of UTF-16 does not have.
    byte[] start = {' ', ' ', ' ', ' '};
    System.arraycopy(content, 0, start, 0, Math.min(content.length, start.length));
    try (IOContext context =
        new IOContext(
            StreamReadConstraints.defaults(),
            StreamWriteConstraints.defaults(),
            ErrorReportConfiguration.defaults(),
            new BufferRecycler(),
            ContentReference.unknown(),
            false)) {
      var detector = new ByteSourceJsonBootstrapper(context, start, 0, start.length);
      return Charset.forName(detector.detectEncoding().getJavaName());
    } catch (IOException zerosOfNoEncoding) {
      throw binary(1);
    }
  }

  private @Nullable Charset declaredIn(String xml) {
    Matcher declaration = Pattern.compile(XML_DECLARATION).matcher(xml);
    try {
      return declaration.lookingAt() ? Charset.forName(declaration.group(1)) : null;
    } catch (IllegalArgumentException unknown) {
      throw out.error(1, "this JVM does not know the declared encoding; save the file as UTF-8");
    }
  }

  /** The fallback. It is not for a file that begins in UTF-8, whose letters it would garble. */
  private String asWindows1252(String utf8) {
    int firstInvalid = utf8.indexOf(0xFFFD);
    if (utf8.chars().limit(Math.max(0, firstInvalid)).anyMatch(c -> c > 127)) {
      return strictly(UTF_8, "it is cut short or mixes encodings; " + REMEDY);
    }
    String text = strictly(Charset.forName("windows-1252"), "it is not UTF-8 either, so " + REMEDY);
    out.warn(
        Lines.numberAt(utf8, firstInvalid),
        "the file is not UTF-8, and is read as Windows-1252; " + REMEDY);
    return text;
  }

  private String strictly(Charset charset, String remedy) {
    ByteBuffer bytes = ByteBuffer.wrap(content);
    try {
      return requireText(charset.newDecoder().decode(bytes).toString());
    } catch (CharacterCodingException e) {
      String before = requireText(new String(content, 0, bytes.position(), charset));
      throw out.error(
          Lines.numberAt(before, before.length()),
          "the file is not valid " + charset + " here; " + remedy);
    }
  }

  /** Text has no zeros, nor U+0A0D, which is how UTF-16 reads the line end of appended ASCII. */
  private String requireText(String text) {
    int at = text.indexOf(0) >= 0 ? text.indexOf(0) : text.indexOf(0x0A0D);
    if (at >= 0) {
      throw binary(Lines.numberAt(text, at));
    }
    return text;
  }

  private RuntimeException binary(int line) {
    return out.error(
        line, "the file holds binary data, or mixes UTF-16 with other text; save it as UTF-8 text");
  }
}
