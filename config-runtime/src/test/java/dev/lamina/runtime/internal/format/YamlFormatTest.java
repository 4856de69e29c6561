package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlFormatTest {
  private static Parsed yaml(String text) {
    return Parsed.of("yaml", text);
  }

  @Test
  void scalarsStayAsWritten() {
    assertThat(yaml("a: 0123\nb: NO\nc: 2.10\nd: 12:30\ne:\nf: 'null'\ng: <<\nnull: x").tree())
        .containsExactly("a=0123", "b=NO", "c=2.10", "d=12:30", "e=", "f=null", "g=<<", "null=x");
  }

  @Test
  void nullRemoves() {
    assertThat(yaml("a: null\nb: ~\nc: NULL\nd: !!null ''\ne: !!str null\nf: {}\ng: []").tree())
        .containsExactly("-a", "-b", "-c", "-d", "e=null", "g[]");
  }

  @Test
  void aBlockAtTheEndOfTheFileGainsNoLineBreak() {
    assertThat(yaml("a: |\n  x").tree()).containsExactly("a=x");
    assertThat(yaml("a: |+\n  x\n  y").tree()).containsExactly("a=x\ny");
    assertThat(yaml("a: >\n  x\n  y").tree()).containsExactly("a=x y");
    assertThat(yaml("a: |\n  x\n").tree()).containsExactly("a=x\n");
    assertThat(yaml("a: |\n  x\n  ").tree()).containsExactly("a=x\n");
    assertThat(yaml("a: |\n  x\n# x").tree()).containsExactly("a=x\n");
    assertThat(yaml("s:\n  a: |\n    x\n  b: |\n    y").tree()).containsExactly("s:a=x\n", "s:b=y");
  }

  @Test
  void blockScalarsGetLineFeedsInAWindowsFile() {
    assertThat(yaml("a: |\r\n  x\r\n  y\r\nb: >-\r\n  x\r\n  y\r\n").tree())
        .containsExactly("a=x\ny\n", "b=x y");
  }

  @Test
  void ownKeysBeatMergedOnesWhereverTheyStandAndHoweverSpelled() {
    assertThat(yaml("a: &a {x: 1, max-size: 1, z: 1}\nb:\n  x: 2\n  <<: *a\n  maxSize: 2").tree())
        .endsWith("b:x=2", "b:z=1", "b:maxSize=2")
        .hasSize(6);
  }

  @Test
  void theFirstOfSeveralMergedMappingsWins() {
    assertThat(yaml("a: &a {x: 1}\nb: &b {<<: *a, y: 2}\nc: {<<: [*b, {x: 3, z: 3}]}").tree())
        .endsWith("c:x=1", "c:y=2", "c:z=3");
  }

  @Test
  void mergingIsShallow() {
    assertThat(yaml("a: &a {p: {x: 1}}\nb: {<<: *a, p: {y: 2}}").tree())
        .containsExactly("a:p:x=1", "b:p:y=2");
  }

  @Test
  void aQuotedMergeKeyIsAName() {
    assertThat(yaml("'<<': x").tree()).containsExactly("<<=x");
  }

  @Test
  void aliasedMembersKeepTheLineOnWhichTheyAreWritten() {
    assertThat(yaml("a: &a\n  x: &x 1\nb: *a\nc:\n  - *x").lines())
        .containsExactly("a:x@2", "b:x@2", "c@4", "c:0@5");
  }

  @Test
  void eachDocumentIsALayer() {
    assertThat(yaml("---\na: 1\n---\n# nothing\n---\na: 2\n...\n").documents())
        .containsExactly("a=1", "a=2");
  }

  @Test
  void twoSpellingsOfAKeyNameBothLines() {
    assertThat(yaml("p:\n  max-size: 1\n  maxSize: 2").errors()).contains("a:2", "a:3");
  }

  @Test
  void charactersOutsideTheBasicPlaneSurviveEveryBufferBoundary() {
    String text = "x😀".repeat(5000);
    assertThat(yaml("a: " + text).tree()).containsExactly("a=" + text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "db:\n  port:5432",
        "db:\n  port=5432",
        "db:\n- port:\u00a05432",
        "a: 1\npassword: &abc"
      })
  void validYamlThatIsRarelyMeantWarns(String text) {
    assertThat(yaml(text).warnings()).startsWith("a:2: ");
  }

  @Test
  void textOnTheLineBelowItsKeyIsFine() {
    assertThat(yaml("a:\n  jdbc:h2://x\nb:\n  two words\nc:\n  YWJj==\nd:\n- h:80").faults())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`a:\n\tb: 1`|tab",
        "`a: 1\nb: \"x\nc: 2`|never closed",
        "`a: 1\nb\nc: 2`|colon",
        "`a: 1\nb: @x@`|quotes",
        "`a: 1\nb: \"\\d\"`|backslash",
        "`a: 1\nb: \"\\UFFFFFFFF\"`|escapes",
        "`a: 1\nb: {{x}}`|key must be text",
        "`a: 1\nb: *x`|no anchor",
        "`a: &x 1\nb: &x [*x]`|no anchor",
        "`a: &x 1\n--- {b: *x}`|no anchor",
        "`a: 1\nb: !x y`|tagged",
        "`a: 1\nb: !!java.net.URL [x]`|tagged",
        "`a: &x 1\n<<: *x`|takes a mapping",
        "`a: 1\nb: x\u0007`|control",
        "`a:\n\u00a0\u00a0b: 1`|no-break",
        "`#\n- a`|top level",
        "`#\ntext`|top level"
      })
  void mistakesNameTheirLineAndCause(String text, String cause) {
    assertThat(yaml(text).errors()).startsWith("a:2: ").contains(cause);
  }
}
