package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.TypeOf;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Names, variables and placeholders as the users of other tools write them. */
class HabitsTest {
  @RegisterExtension final Rig rig = new Rig();

  record Pool(int size) {}

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a: {size: 1}           | "[a.size]": {size: 2}
          "[a.size]": {size: 2}  | a: {size: 1}
          "[a:size]": {size: 2}  | a: {size: 1}
          "[a.0]": {size: 2}     | a: [y]
          """)
  void aNameInBracketsThatIsAlsoANestedKeyGetsAWarning(String first, String second) {
    rig.write("appsettings.yaml", "v:\n  " + first + "\n  " + second);
    rig.start("strict=true");
    assertThat(rig.problems())
        .singleElement()
        .asString()
        .startsWith("appsettings.yaml:3: warning: v:a")
        .contains("here and at appsettings.yaml:2", "rename one");
  }

  @Test
  void aNameInBracketsMayStartLikeAnotherAndBeReachedByDots() {
    rig.write("appsettings.yaml", "v: {a: {size: 1}, '[a.b]': {size: 2}, '[a.b.c]': {size: 3}}");
    rig.write("appsettings.properties", "w[org.shop]=warn\nw.org.shop.db=debug");
    assertThat(rig.start("").get("v", new TypeOf<Map<String, Pool>>() {}))
        .isEqualTo(Map.of("a", new Pool(1), "a.b", new Pool(2), "a.b.c", new Pool(3)));
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void aNameInBracketsOrQuotesIsOneMapKeyThatOverridesAndListingsReach() {
    rig.write(
        "appsettings.properties",
        """
        v[/api/**].size=1
        v[a.b].size=2
        v[a.c].size=3
        v."org.Shop".size=4
        v[m].size=5
        v[M].size=6
        v[db1\\:5432].size=7
        v[x[0]].size=8
        """);
    Config config = rig.start("state=state");
    config.overrides().set("v.a.b.size", "20");
    config.overrides().persist("v[M].size", "60");

    assertThat(config.get("v", new TypeOf<Map<String, Pool>>() {}).entrySet())
        .map(entry -> entry.getKey() + "=" + entry.getValue().size())
        .containsExactly(
            "/api/**=1", "a.b=20", "a.c=3", "org.Shop=4", "m=5", "M=60", "db1:5432=7", "x[0]=8");
    assertThat(config.children("v"))
        .map(name -> config.section("v").section(name).get("size"))
        .containsExactly("1", "20", "3", "4", "5", "60", "7", "8");
    Config restarted = rig.start("state=state");
    assertThat(restarted.get("v:m:size") + " " + restarted.get("v:M:size")).isEqualTo("5 60");
  }

  @Test
  void anAddressIsOneChildAndAnIpv6AddressKeepsItsBrackets() {
    rig.write(
        "appsettings.yaml",
        "v: {'https://a.example:8443': {n: 1}, 'db1:5432': {n: 2}, 'main:n': 3}\nw: {'[::1]': x}");
    Config config = rig.start("");
    assertThat(config.children("v")).containsExactly("https://a.example:8443", "db1:5432", "main");
    assertThat(config.get("w", new TypeOf<Map<String, String>>() {})).containsOnlyKeys("[::1]");
  }

  @Test
  void twoSpellingsOfAMapKeyAreToldOfBrackets() {
    rig.write("appsettings.yaml", "v:\n  m: metre\n  M: mega");
    assertThatThrownBy(() -> rig.start(""))
        .hasMessageContaining("put both in brackets, as \"[M]\"");
  }

  @Test
  void aVariableWithOneUnderscoreIsIgnoredAloud() {
    rig.write("appsettings.yaml", "db: {max-size: 1, url: same, host: 'h-${DB_HOST}'}");
    rig.variables.putAll(
        Map.of("DB_MAX_SIZE", "MARK", "DB_URL", "same", "DB_HOST", "x", "DB_OTHER", "y"));
    assertThat(rig.start("strict=true").get("db:maxSize")).isEqualTo("1");
    assertThat(rig.problems())
        .singleElement()
        .asString()
        .contains("appsettings.yaml:1", "DB__MAX_SIZE", "envNames=relaxed")
        .doesNotContain("MARK");
  }

  @Test
  void relaxedNamesSetTheKeysOfFilesAndFollowEditsButMakeNoKeys() {
    rig.write("appsettings.yaml", "db: {max-size: 1, url: file}");
    rig.write(".env", "DB_URL=${HOST}/a");
    rig.variables.putAll(Map.of("DB_MAX_SIZE", "9", "DB_OTHER", "y", "HOST", "h"));
    Config config = rig.start("envNames=relaxed,source=.env");
    Live<String> url = config.live("db:url", String.class);
    assertThat(config.get("db", new TypeOf<Map<String, String>>() {}))
        .isEqualTo(Map.of("max-size", "9", "url", "h/a"));

    rig.edit(".env", "DB_URL=${HOST}/b");
    assertThat(url.get()).isEqualTo("h/b");
    assertThat(rig.problems()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ${hostname:localhost}     | localhost        | false
          ${zone:none}              | eu               | false
          ${db:host}                | ${db:host}       | false
          ${mail:password}          | ${mail:password} | false
          ${env:HOME}               | ${env:HOME}      | false
          ${DB:Host}                | Host             | true
          ${MAIL:PASSWORD}          | PASSWORD         | true
          ${PASSWORD:secret}        | secret           | false
          ${ZONE:us}                | us               | false
          ${ZONE}                   | eu               | false
          ${urls.${zone}:none}      | found            | false
          ${urls.${no.such}:none}   | none             | false
          ${urls.${no.such}}        | ${urls.${no.such}} | false
          ${PORT:-8080}             | -8080            | true
          ${MAX:-1}                 | -1               | false
          ${MAX:-10s}               | -10s             | true
          ${redis:localhost:6379}   | 6379             | true
          ${db:limit:6379}          | 6379             | false
          ${vault:a/b#c}            | a/b#c            | true
          ${dir:/data}              | /data            | false
          """)
  void placeholdersHaveOneReadingOrADoubt(String written, String expected, boolean isDoubted) {
    rig.write("appsettings.properties", "db.port=1\nzone=eu\nurls.eu=found\nvalue=" + written);
    assertThat(rig.start("strict=true").get("value")).isEqualTo(expected);
    assertThat(rig.problems())
        .hasSize(isDoubted ? 1 : 0)
        .allMatch(line -> line.startsWith("appsettings.properties:4: warning"));
  }

  @Test
  void aDoubtEndsWhenTheKeyIsThere() {
    rig.write("appsettings.properties", "db.port=1\nvalue=${DB:Host}");
    Config config = rig.start("");
    config.overrides().set("db:host", "h");
    assertThat(config.get("value")).isEqualTo("h");
    assertThat(rig.problems()).isEmpty();
  }
}
