package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaceholdersTest {
  @RegisterExtension final Rig rig = new Rig();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ${db.host}:${db:port}          | h:5
          ${db:host:other}               | ${db:host:other}
          ${db.host:other}               | h
          ${db:password}                 | ${db:password}
          ${db.user:guest}               | guest
          ${DB_USER:guest}               | guest
          ${db:pool.size}                | ${db:pool.size}
          ${site:example.com}            | example.com
          ${port:8080}                   | 8080
          ${debug:true}                  | true
          ${db:limit:10}                 | 10
          ${db:port:10}                  | 5
          <${none:}>                     | <>
          ${servers:0:host}              | ${servers:0:host}
          ${url:http://x:1/y}            | http://x:1/y
          ${db:url:https://x}            | https://x
          ${url:jdbc:postgresql://h/db}  | jdbc:postgresql://h/db
          ${a.b:${c.d:${db.host}}}       | h
          ${a.b:{"x":1}}                 | {"x":1}
          ${HOME}/x                      | /home/me/x
          ${user.dir}                    | /srv
          ${DB__HOST}                    | h
          $${db.host} $$ $x ${           | ${db.host} $$ $x ${
          """)
  void expands(String written, String expected) {
    rig.variables.put("HOME", "/home/me");
    rig.properties.put("user.dir", "/srv");
    rig.write("appsettings.properties", "db.host=h\ndb.port=5\nvalue=" + written);
    assertThat(rig.start("").get("value")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "${NONE:-localhost}|localhost",
        "${EMPTY:-x}|x",
        "<${EMPTY-x}>|<>",
        "${SET:-x}|yes",
        "<${SET:+x}${NONE:+y}>|<x>",
        "${NONE:?needed}|${NONE:?needed}"
      })
  void aDotEnvFileIsReadAsAShellWould(String written, String expected) {
    rig.variables.putAll(Map.of("EMPTY", "", "SET", "yes"));
    rig.write(".env", "VALUE=" + written);
    assertThat(rig.start("source=.env").get("value")).isEqualTo(expected);
  }

  @Test
  void onlyConfigFilesAreExpanded() {
    rig.write("appsettings.yaml", "a: 1");
    rig.write("keys/file", "${a}");
    rig.variables.put("VARIABLE", "${a}");
    Config config = rig.start("source=dir:keys");
    config.overrides().set("override", "${a}");
    for (String key : new String[] {"file", "variable", "override"}) {
      assertThat(config.get(key, String.class)).isEqualTo("${a}");
    }
  }

  @Test
  void aValueFollowsTheKeyThatItIsBuiltFrom() {
    rig.write("appsettings.yaml", "host: a\nurl: http://${host}/");
    Config config = rig.start("");
    var url = config.live("url", String.class);
    config.overrides().set("host", "b");
    assertThat(url.get()).isEqualTo("http://b/");
  }

  @Test
  void bindingAnUnresolvedPlaceholderIsAnErrorAlsoThroughAnotherKey() {
    Config config = Rig.of("a: x${nowhere}\nb: ${a}\nc: $${kept}");
    assertThatThrownBy(() -> config.get("b", String.class))
        .hasMessageStartingWith("reader.yaml:2: b: nothing resolves the placeholder ${nowhere}");
    assertThat(config.get("c", String.class)).isEqualTo("${kept}");
  }

  @Test
  void aCycleShowsItsChain() {
    assertThatThrownBy(() -> Rig.of("a: ${b}\nb: ${c}\nc: x${a}"))
        .hasMessageContaining("a -> b -> c -> a");
  }

  @Test
  void aChainTooLongForTheStackIsRefusedByName() {
    String chain =
        IntStream.range(0, 20_000)
            .mapToObj(i -> "k" + i + ": ${k" + (i + 1) + "}")
            .collect(Collectors.joining("\n"));
    assertThatThrownBy(() -> Rig.of(chain)).hasMessageContaining("limit of 256");
  }

  @Test
  void aShellsDefaultInAnotherFormatGetsAWarning() {
    rig.write("appsettings.yaml", "a: ${WAIT:-1} ${FLAGS:-Xmx1g} $${X:-y}\nb: ${HOST:-localhost}");
    rig.start("");
    assertThat(rig.warnings)
        .singleElement()
        .asString()
        .startsWith("appsettings.yaml:2: warning: outside a .env file");
  }
}
