package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TomlFormatTest {
  private static Parsed toml(String text) {
    return Parsed.of("toml", text);
  }

  @Test
  void tablesAndArraysBecomeKeys() {
    assertThat(toml("a.b=1\ne=[]\n[t]\ni={x=[2,[3]]}\n[[n]]\nid=4\n[[n]]\nid=5").tree())
        .containsExactly(
            "a:b=1",
            "e[]",
            "t:i:x[]",
            "t:i:x:0=2",
            "t:i:x:1[]",
            "t:i:x:1:0=3",
            "n[]",
            "n:0:id=4",
            "n:1:id=5");
  }

  @ParameterizedTest
  @CsvSource({
    "12.50,12.50",
    "1e3,1e3",
    "+7,+7",
    "-1_000,-1000",
    "1_000.10,1000.10",
    "0xFF,255",
    "0o755,493",
    "0b1_1,3",
    "-inf,-Infinity",
    "nan,NaN",
    "09:00:00,09:00:00",
    "2026-01-31,2026-01-31",
    "2026-01-31 09:00:00.500z,2026-01-31T09:00:00.500Z",
    "2026-01-31T09:00:00+01:00,2026-01-31T09:00:00+01:00"
  })
  void onlyTomlsOwnNotationChanges(String written, String value) {
    assertThat(toml("\n\ta = %s # c\nb = ['😀', %<s ]\nc = {d=%<s}".formatted(written)).values())
        .containsEntry("a", value)
        .containsEntry("b:1", value)
        .containsEntry("c:d", value);
  }

  @Test
  void stringsKeepTheirHashesQuotesAndBlankLines() {
    assertThat(
            toml("a=\"\\\"#\\\\\" # '\nb='\\' # \"\nc=\"\"\"\r\n x\r\n\r\n# y\\\n\n z\"\"\"\"#\"\nd='''#\n\n#'''''#\ne=''#")
                .tree())
        .containsExactly("a=\"#\\", "b=\\", "c= x\n\n# yz\"", "d=#\n\n#''", "e=");
  }

  @Test
  void valuesKnowTheirLines() {
    assertThat(toml("# c\n\na='''\n\n'''\n\n[s]\nb=[\n # c\n\n 1,\n 2]").lines())
        .containsExactly("a@3", "s:b@8", "s:b:0@11", "s:b:1@12");
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void longRunsOfBlankLinesAndCommentsAreRead() {
    String run = "\n".repeat(20_000) + "# c\n \n".repeat(10_000);
    assertThat(toml(run + "a=[" + run + "1]" + run).lines())
        .containsExactly("a@40001", "a:0@80001");
  }

  @ParameterizedTest
  @CsvSource({"{a=,}", "[,]"})
  void nestingMayHave64Levels(String open, String close) {
    assertThat(toml("a=" + open.repeat(63) + 1 + close.repeat(63)).values()).hasSize(1);
    for (int levels : new int[] {64, 50_000}) {
      assertThat(toml("a=" + open.repeat(levels) + 1 + close.repeat(levels)).errors())
          .startsWith("a:1: ")
          .contains("limit of 64 levels");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "b = word|expected a value",
        "b = 30s|put text in quotes",
        "b: 1|expected =",
        "; note|start a comment with #",
        "b = \"x|no closing quote",
        "b = 'x|no closing quote",
        "b = [1 2]|a comma",
        "[b|closing bracket",
        "[]|no name",
        "b = {c = 1,}|TOML 1.1",
        "b = \"C:\\dir\"|no valid escape",
        "b = 007|starts with a zero",
        "b = 9223372036854775808|64 bits",
        "b = 2026-13-01|not valid",
        "a = 2|already defined on line 2",
        "[a.b]|already defined on line 2",
        "A = 2|twice"
      })
  void mistakesNameTheirLineAndCause(String line, String cause) {
    assertThat(toml("# c\na=1\n\n" + line + "\n").errors()).startsWith("a:4: ").contains(cause);
  }
}
