package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DotenvFormatTest {
  private static Parsed env(String text) {
    return Parsed.of("env", text);
  }

  @Test
  void namesAreReadAsVariables() {
    assertThat(env("export DB__HOST=h\n  Pool__MaxSize = 2\nexport=3").tree())
        .containsExactly("db:host=h", "Pool:MaxSize=2", "export=3");
  }

  @Test
  void aCommentNeedsABlankBeforeIt() {
    assertThat(
            env("A=x # c\nB=x#y\nC=#f00\nD= # c\nE='x # y' # c\nF=${X:-a #b} # c\nG=${ #c").tree())
        .containsExactly("a=x", "b=x#y", "c=#f00", "d=", "e=x # y", "f=${X:-a #b}", "g=${");
  }

  @Test
  void onlyDoubleQuotesHaveEscapes() {
    assertThat(env("A=\"x\\n\\\"\\\\\\$\\d\"\nB='x\\n'\nC=x\\n\nD=\"x\\\ny\"").tree())
        .containsExactly("a=x\n\"\\$\\d", "b=x\\n", "c=x\\n", "d=xy");
  }

  @Test
  void placeholdersExpandUnlessQuotedOrEscaped() {
    var parsed = env("A=1\nB=${A}${X:-2}\nC='${A}'\nD=\"${A} \\${A} $A\"\nE=\"\\${A}\"");
    var snapshot = new Snapshot(parsed.layers(), new TreeRules(new SecretKeys()));
    assertThat(Stream.of("b", "c", "d", "e").map(snapshot::text))
        .containsExactly("12", "${A}", "1 ${A} $A", "${A}");
  }

  @Test
  void quotesSpanLines() {
    var parsed = env("A=\"x\r\n# y\"\r\nB='x\r\ny'\r\nC=1");
    assertThat(parsed.tree()).containsExactly("a=x\n# y", "b=x\ny", "c=1");
    assertThat(parsed.lines()).containsExactly("a@1", "b@3", "c@5");
  }

  @Test
  void backticksAreQuotesWithoutEscapes() {
    var parsed = env("A=`\"x\" # 'y'\\n` # c\nB=`{\n  \"n\": 1\n}`\nC=``");
    assertThat(parsed.tree()).containsExactly("a=\"x\" # 'y'\\n", "b={\n  \"n\": 1\n}", "c=");
    assertThat(parsed.lines()).containsExactly("a@1", "b@2", "c@5");
  }

  @Test
  void aBacktickThatEnclosesNoValueIsText() {
    assertThat(env("A=`x`y\nB=`x\n# c\n\nexport C=y`\nD=`x`#y\nE=`").tree())
        .containsExactly("a=`x`y", "b=`x", "c=y`", "d=`x`#y", "e=`");
  }

  @Test
  void aSingleQuoteCanBeEscapedUnlessItEndsTheLine() {
    assertThat(env("A='it\\'s'\nB='C:\\temp\\'\nC='D:\\' # c\nD='\\'x\\''\nE='it'\\''s'").tree())
        .containsExactly("a=it's", "b=C:\\temp\\", "c=D:\\", "d='x'", "e=it's");
  }

  @Test
  void aBareNameSetsNothing() {
    var parsed = env("A=1\nA\nexport B # c\nC__D\nE=2");
    assertThat(parsed.lines()).containsExactly("a@1", "e@5");
    assertThat(parsed.faults()).isEmpty();
  }

  @Test
  void theLastOfARepeatedNameWinsWithAWarning() {
    var parsed = env("A=1\nA=2");
    assertThat(parsed.tree()).containsExactly("a=2");
    assertThat(parsed.warnings()).contains("a:1", "a:2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "B C|NAME=value",
        "ab+/cd|NAME=value",
        "B='it\\'s|never closed",
        "set B=1|NAME=value",
        "=1|no name",
        "\"B=1\"|holds a quote",
        "B=\"x\\|never closed",
        "B='x'y|follows",
        "`B=\"x\nC=\"y\"`|runs to line 3",
        "B=\"\\$${A}\"|placeholder"
      })
  void mistakesNameTheirLineAndCause(String line, String cause) {
    assertThat(env("A=1\n" + line).errors()).startsWith("a:2: ").contains(cause);
  }
}
