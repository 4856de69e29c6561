package dev.lamina.runtime.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecoderTest {
  private static Parsed ini(byte[] content) {
    return Parsed.of("ini", content, null);
  }

  private static byte[] bytes(String text, String encoding) {
    return text.getBytes(Charset.forName(encoding));
  }

  private static byte[] joined(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void unicodeIsReadWithAnyNumberOfMarksWhateverTheOption(String encoding) {
    for (String mark : new String[] {"", "\uFEFF", "\uFEFF\uFEFF"}) {
      for (Charset option : new Charset[] {null, Charset.forName("GBK")}) {
        assertThat(Parsed.of("ini", bytes(mark + "a站=ö😀\uFFFD\r\n", encoding), option).documents())
            .containsExactly("a站=ö😀\uFFFD");
      }
    }
    assertThat(ini(bytes("\uFEFF站=1", encoding)).documents()).containsExactly("站=1");
    assertThat(ini(bytes("\uFEFF", encoding)).errors()).isEmpty();
    assertThat(ini(bytes("\uFEFF", encoding)).warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16WithNeitherAMarkNorAnAsciiStartIsRefusedUnlessTheOptionNamesIt(String encoding) {
    byte[] content = bytes("站=1", encoding);
    assertThat(ini(content).errors()).startsWith("a:1: ").contains("UTF-16", "save it as UTF-8");
    assertThat(Parsed.of("ini", content, Charset.forName(encoding)).documents())
        .containsExactly("站=1");
  }

  @Test
  void otherBytesAreWindows1252WithAWarning() {
    var parsed = ini(bytes("a=1\nb=5 €, café", "windows-1252"));
    assertThat(parsed.tree()).containsExactly("a=1", "b=5 €, café");
    assertThat(parsed.warnings()).startsWith("a:2: ").contains("Windows-1252", "encoding");
  }

  @Test
  void oneLastAccentIsNotTakenForTruncation() {
    assertThat(ini(bytes("a=café", "windows-1252")).tree()).containsExactly("a=café");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GBK", "EUC-JP", "ISO-2022-JP"})
  void theOptionNamesALegacyEncoding(String encoding) {
    assertThat(Parsed.of("ini", bytes("a=站点", encoding), Charset.forName(encoding)).documents())
        .containsExactly("a=站点");
  }

  @Test
  void legacyTextThatIsUtf8ByChanceGetsAWarning() {
    Charset gbk = Charset.forName("GBK");
    assertThat(Parsed.of("ini", bytes("a=学校", "GBK"), gbk).warnings()).contains("valid GBK too");
    assertThat(Parsed.of("ini", bytes("a=站点", "UTF-8"), gbk).warnings()).isEmpty();
    assertThat(Parsed.of("ini", bytes("a=站点", "UTF-8"), ISO_8859_1).warnings()).isEmpty();
  }

  @Test
  void theOptionLeavesUtf8Alone() {
    byte[] damaged = joined(bytes("\uFEFFa=1\n", "UTF-8"), bytes("b=é\n", "ISO-8859-1"));
    assertThat(Parsed.of("ini", damaged, ISO_8859_1).errors()).startsWith("a:2: ").contains("mix");
    assertThat(Parsed.of("ini", bytes("a=站点", "UTF-8"), Charset.forName("GBK")).documents())
        .containsExactly("a=站点");
  }

  @Test
  void bytesThatDoNotFitTheOptionAreRefused() {
    assertThat(Parsed.of("ini", "a=1\nb=ÿ\n".getBytes(ISO_8859_1), Charset.forName("GBK")).errors())
        .startsWith("a:2: ")
        .contains("GBK");
  }

  @ParameterizedTest
  @CsvSource({"KOI8-R,KOI8-R", "utf-16,UTF-8", "utf-8,UTF-16", "KOI8-R,UTF-16LE"})
  void anXmlDeclarationCountsUnlessTheBytesSayOtherwise(String declared, String actual) {
    byte[] content =
        bytes("<?xml version='1.0' encoding = '" + declared + "'?><r a='Мир'/>", actual);
    assertThat(Parsed.of("xml", content, ISO_8859_1).documents()).containsExactly("a=Мир");
  }

  @Test
  void aDeclarationThatLooksOutdatedWarns() {
    assertThat(Parsed.of("xml", "<?xml version='1.0' encoding='ISO-8859-1'?><r a='é'/>").warnings())
        .contains("looks like UTF-8");
  }

  @Test
  void anUnknownDeclarationIsRefused() {
    assertThat(Parsed.of("xml", "<?xml version='1.0' encoding='x y'?><r/>").errors())
        .startsWith("a:1: ")
        .contains("declared encoding");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,é", "UTF-8,€", "UTF-16,x", "UTF-16LE,😀", "UTF-32BE,x"})
  void aFileCutInsideACharacterIsRefused(String encoding, String last) {
    byte[] content = bytes("a=ö\nb=" + last, encoding);
    assertThat(ini(Arrays.copyOf(content, content.length - 1)).errors())
        .startsWith("a:2: ")
        .contains("cut short");
  }

  @Test
  void aFileCutInsideItsOnlyUtf8LetterGetsTheFallbacksWarning() {
    byte[] content = bytes("a=1\nb=é", "UTF-8");
    assertThat(ini(Arrays.copyOf(content, content.length - 1)).warnings())
        .startsWith("a:2: ")
        .contains("Windows-1252");
  }

  @Test
  void mixedEncodingsAreRefused() {
    assertThat(ini(joined("a=é\n".getBytes(UTF_8), "b=é\n".getBytes(ISO_8859_1))).errors())
        .startsWith("a:2: ")
        .contains("mix");
    assertThat(ini(joined("a=1\n".getBytes(UTF_8), "b=2\r\n".getBytes(UTF_16LE))).errors())
        .startsWith("a:2: ")
        .contains("mixes UTF-16");
    assertThat(ini(joined("\uFEFFa=1\r\n".getBytes(UTF_16LE), "b=22\r\n".getBytes(UTF_8))).errors())
        .startsWith("a:2: ")
        .contains("mixes UTF-16");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "PK\3\4\24\0\0\0",
        "\211PNG\r\n\32\n\0\0",
        "a=1\0",
        "\0\0\0\0\0\0\0\0",
        "\37\213\10\0",
        "\0a\0\0"
      })
  void binaryDataIsRefused(String content) {
    assertThat(ini(content.getBytes(ISO_8859_1)).errors()).contains("binary");
  }
}
