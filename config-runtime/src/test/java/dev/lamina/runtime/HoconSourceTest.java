package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HoconSourceTest {
  @RegisterExtension final Rig rig = new Rig();

  @Test
  void substitutionsAreHoconsOwnAndNumbersKeepTheirSpelling() {
    rig.write(
        "app.conf",
        "a = 1.50\na = ${?NOT_SET}\ntags = [x]\ntags += y\nb { c = \"${a}\"-${a} }\ngone = null");

    assertThat(Rig.flat(rig.start("source=app.conf")))
        .containsExactlyInAnyOrderEntriesOf(
            Map.of("a", "1.50", "tags:0", "x", "tags:1", "y", "b:c", "${a}-1.50"));
  }

  @Test
  void anIncludeHasItsOwnOriginAndIsFollowedEvenIfItComesLater() {
    rig.write("conf/app.cfg", "include \"../db\"\ninclude \"later.conf\"\nurl = \"db://\"${host}");
    rig.write("db.conf", "\nhost = one");
    Config config = rig.start("source=hocon:conf/app.cfg");
    assertThat(config.explain("host").toString()).contains("db.conf:2");

    rig.edit("db.conf", "host = two");
    assertThat(config.get("url")).isEqualTo("db://two");
    rig.edit("conf/later.conf", "host = three");
    assertThat(config.get("url")).isEqualTo("db://three");
  }

  @Test
  void maskingFollowsSubstitutions() {
    rig.write(
        "app.conf",
        "pin = MARK\nraw = MARK\ndb { password = ${raw} }\nline = a${pin}\ncopy = ${db}\nplain = shown");
    Config config = rig.start("source=app.conf,mask=pin");

    assertThat(Stream.of("raw", "line", "copy:password").map(key -> config.explain(key).toString()))
        .noneMatch(text -> text.contains("MARK"));
    assertThat(config.explain("plain").value()).contains("shown");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a = 1\\nb = = MARK                      | app.conf:2: this is not valid HOCON
          a = 1\\nb = ${MARK}                     | app.conf:2: nothing resolves
          include url("http://127.0.0.1:1/MARK") | a URL is not fetched
          include "http://127.0.0.1:1/MARK"      | a URL is not fetched
          include classpath("other")             | class path is not read
          include required("other.conf")         | other.conf is missing
          include "app.conf"                     | includes itself
          """)
  void aMistakeHasItsPlaceAndCauseAndQuotesNothing(String text, String message) {
    rig.write("app.conf", text.replace("\\n", "\n"));

    assertThatThrownBy(() -> rig.start("source=app.conf"))
        .hasMessageContaining(message)
        .hasMessageNotContaining("MARK");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a%2$d = ${a%1$d}${a%1$d}\n",
        "a0 = ${a0}${a0}\n",
        "a%2$d = [${a%1$d}, ${a%1$d}]\n"
      })
  void substitutionsThatKeepDoublingAreRefusedBeforeTheyAreMade(String line) {
    rig.write(
        "app.conf",
        IntStream.range(0, 60)
            .mapToObj(i -> line.formatted(i, i + 1))
            .collect(Collectors.joining("", "a0 = x\n", "")));

    assertThatThrownBy(() -> rig.start("source=app.conf")).hasMessageContaining("too much text");
  }

  @Test
  void aFileIsHoconOrHadoopsOnlyIfItIsNamedSo() {
    rig.write("appsettings.conf", "a = 1");
    rig.write(
        "site.xml",
        "<configuration><property><name>b.c</name><value>2</value></property></configuration>");

    assertThat(Rig.flat(rig.start("source=hadoop:site.xml")))
        .containsExactly(Map.entry("b:c", "2"));
  }
}
