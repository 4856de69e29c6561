package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IniFormatTest {
  private static Parsed ini(String text) {
    return Parsed.of("ini", text);
  }

  @Test
  void sectionsPrefixKeysAndMayBeReopened() {
    assertThat(ini("top=1\n[ a ] ; note\nx = 1\n[b:c]\nd:e=2\n[s[0]]\nid=3\n[a]\ny=4").tree())
        .containsExactly("top=1", "a:x=1", "a:y=4", "b:c:d:e=2", "s:0:id=3");
  }

  @Test
  void onlyAPairOfDoubleQuotesIsRemoved() {
    assertThat(ini("a=\" x \"\nb='x'\nc=\"x\nd=\"\ne=\"\"").tree())
        .containsExactly("a= x ", "b='x'", "c=\"x", "d=\"", "e=");
  }

  @Test
  void commentsAreWholeLinesAndNothingIsEscaped() {
    assertThat(ini("; a\n# b\n/ c=1\na=x=1 ; y\nb=D:\\new\\\nc=#0f0").tree())
        .containsExactly("a=x=1 ; y", "b=D:\\new\\", "c=#0f0");
  }

  @Test
  void aSlashStartsAKeyIfThatIsAPath() {
    assertThat(ini("[urls] / note\n/admin/** = login\n/ = anon\n/* = all\n/c=1").tree())
        .containsExactly("urls:/admin/**=login", "urls:/=anon", "urls:/*=all", "urls:/c=1");
  }

  @Test
  void anyOtherSlashStartsAComment() {
    assertThat(ini("//a=1\n/ b = 2\n/note\n/* c = 3\n/*d=4*/\n/==== e\n/see: f=5").tree())
        .isEmpty();
  }

  @Test
  void whatLooksLikeACommentAfterAValueWarns() {
    assertThat(ini("a=1 ;x\nb=2  # x").warnings()).contains("a:1: ", "a:2: ");
    assertThat(ini("a = #0f0\nb=x=1; y=2;\nc=\"1 ; x\"\nd=issue #4").faults()).isEmpty();
  }

  @Test
  void unseenSpacesAreTrimmed() {
    assertThat(ini("\u00a0a\u00a0=\u00a01\n\uFEFFb=2").tree()).containsExactly("a=1", "b=2");
  }

  @Test
  void valuesKnowTheirLines() {
    assertThat(ini("a=1\r\n\r\n[s]\rb=2").lines()).containsExactly("a@1", "s:b@4");
  }

  @ParameterizedTest
  @CsvSource({
    "verbose,has no =",
    "[mail,not closed",
    "[mail] x,follows",
    "[],no name",
    "=1,no key",
    "url: http://h?a=b,colon",
    "\"b\"=1,quote",
    "A=2,twice"
  })
  void mistakesNameTheirLineAndCause(String line, String cause) {
    assertThat(ini("a=1\n" + line).errors()).startsWith("a:2: ").contains(cause);
  }
}
