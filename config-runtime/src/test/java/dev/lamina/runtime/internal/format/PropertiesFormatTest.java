package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PropertiesFormatTest {
  private static Parsed properties(String text) {
    return Parsed.of("properties", text);
  }

  @Test
  void separatorsEscapesAndContinuations() {
    assertThat(
            properties(
                    "# c\n! c\na = 1 \nb: 2\nc 3\nd=x\\\n   y\ne\\ f=\\u00e9\\t\nlist[1].id=7\nflag")
                .tree())
        .containsExactly("a=1 ", "b=2", "c=3", "d=xy", "e f=é\t", "list:1:id=7", "flag=");
  }

  @Test
  void aValueIsOnTheLineOfItsKey() {
    assertThat(properties("a=x\\\r\n y\r\n\r\nb=2\rc=3").lines())
        .containsExactly("a@1", "b@4", "c@5");
  }

  @Test
  void theLastOfARepeatedKeyWinsWithAWarning() {
    var parsed = properties("max-size=1\nmaxSize=2");
    assertThat(parsed.tree()).containsExactly("max-size=2");
    assertThat(parsed.warnings()).contains("a:1", "a:2");
  }

  @Test
  void threeDashesStartADocument() {
    assertThat(properties("a=1\n#---\na=2\n!--- \n# note\na=3").documents())
        .containsExactly("a=1", "a=2", "a=3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"#----", " #---", "#--- x", "#---\n# Heading\n#---"})
  void rulersStartNoDocument(String ruler) {
    assertThat(properties("a=1\n" + ruler + "\nb=2").documents()).containsExactly("a=1,b=2");
  }

  @Test
  void aCommentedSeparatorStillCountsBeforeAProfile() {
    assertThat(properties("a=1\n#---\n# dev\nspring.config.activate.on-profile=dev").documents())
        .containsExactly("a=1", "spring:config:activate:on-profile=dev");
  }

  @Test
  void aDroppedBackslashWarns() {
    assertThat(properties("dir=C:\\data").warnings()).startsWith("a:1: ").contains("backslash");
    assertThat(properties("url=http\\://x\\=\\#").faults()).isEmpty();
  }

  @Test
  void anUnseenSpaceInAKeyWarns() {
    assertThat(properties("port\u00a0=1").warnings()).contains("no-break");
  }

  @Test
  void aBrokenUnicodeEscapeNamesItsLine() {
    assertThat(properties("a=1\ndir=C:\\users").errors()).startsWith("a:2: ").contains("hex");
  }
}
