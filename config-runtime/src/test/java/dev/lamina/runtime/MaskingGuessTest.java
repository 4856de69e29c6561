package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Where the guess by name gives way, and where it does not. */
class MaskingGuessTest {
  private static final String MASK = "******";

  @RegisterExtension final Rig rig = new Rig();

  private static List<String> shown(Config config, String... keys) {
    return List.of(keys).stream().map(key -> config.explain(key).value().orElseThrow()).toList();
  }

  @Test
  void aValueIsSecretIfTheNameBesideItSaysSo() {
    Config config =
        Rig.of(
            """
            env: [{name: DB_PASS, value: a}, {name: REGION, value: b}, {name: USE_AUTH, value: true}]
            headers: [{Key: X-Api-Key, Values: [c]}]
            args: [--password, d, --user, e, --no-auth, --verbose]
            """);
    assertThat(shown(config, "env:0:value", "env:1:value", "env:2:value", "headers:0:values:0"))
        .containsExactly(MASK, "b", "true", MASK);
    assertThat(shown(config, "args:0", "args:1", "args:3", "args:5"))
        .containsExactly("--password", MASK, "e", "--verbose");
  }

  @Test
  void aShadowedOrRemovedNameStillHidesItsValue() {
    rig.write("appsettings.yaml", "env: [{name: db.password, value: MARK-1}]");
    rig.write("appsettings.Production.yaml", "env: [{name: region, value: eu}]");
    Config config = rig.start("");
    assertThat(config.explain("env:0:value").toString()).doesNotContain("MARK");

    config.overrides().setAll(Map.of("p:name", "token", "p:value", "MARK-2"));
    config.overrides().clear("p");
    assertThat(rig.audits).hasSize(4).noneMatch(line -> line.contains("MARK"));
    assertThat(rig.engine.historyEntries().toString()).doesNotContain("MARK");
  }

  @Test
  void anEmptyWinnerDoesNotRevealWhatItShadows() {
    Config config =
        Rig.of(
            "password: MARK-1\nraw: MARK-2\nline: ${password:MARK-3}",
            "password: ''\nraw: ''\ntoken: ${raw}\nline: ''");
    for (String key : List.of("password", "raw", "line")) {
      assertThat(config.explain(key).value()).contains("");
      assertThat(config.explain(key).toString()).contains(MASK).doesNotContain("MARK");
    }
  }

  @Test
  void trueAndEmptyTextShowInOverridesAndPlaceholders() {
    rig.write("appsettings.yaml", "smtp: {auth: true, url: 'smtp://h/${smtp.auth}', pass: MARK}");
    Config config = rig.start("");
    config.overrides().set("smtp:auth", "false");
    config.overrides().set("smtp:pass", "MARK-2");
    config.overrides().set("smtp:pass", "");

    assertThat(shown(config, "smtp:url")).containsExactly("smtp://h/false");
    assertThat(rig.audits)
        .containsExactly(
            "set smtp:auth: \"true\" -> \"false\" by app",
            "set smtp:pass: \"******\" -> \"******\" by app",
            "set smtp:pass: \"******\" -> \"\" by app");
  }

  record Game(@Secret String token, @Secret boolean auth) {}

  @Test
  void unmaskBeatsOnlyTheGuessByName() {
    rig.write(
        "appsettings.yaml",
        """
        game: {key: a, pin: b, url: 'db://u:c@h', token: d, auth: true, p: {name: key, value: f}}
        shop: {key: g, door-key: h}
        """);
    rig.write("run/game__salt", "");
    Config config = rig.start("unmask=game:*,unmask=door-key,mask=pin,source=secrets:run");
    assertThat(shown(config, "game:token", "game:auth")).containsExactly("d", "true");
    config.get("game", Game.class);

    assertThat(shown(config, "game:key", "game:p:value", "shop:doorKey", "game:url"))
        .containsExactly("a", "f", "h", "db://u:******@h");
    assertThat(shown(config, "game:pin", "game:token", "game:auth", "game:salt", "shop:key"))
        .containsOnly(MASK);
  }

  @Test
  void aSecretThatWasStoredInTheClearStillLoadsButNoNewOneIsStored() throws IOException {
    rig.write(
        "state/overrides.json",
        """
        {"format": 1, "overrides": [{"key": "mail:pass", "value": "MARK-1", "user": "ops",
          "host": "", "time": "2026-12-21T08:00:00Z"}]}
        """);
    Config config = rig.start("state=state");
    assertThat(shown(config, "mail:pass")).containsExactly(MASK);
    for (String key : List.of("mail:pass", "broker")) {
      assertThatThrownBy(() -> config.overrides().persist(key, "app:MARK-2@mq"))
          .hasMessageContaining("set the keyFile option");
    }
    config.overrides().persist("llm:max-tokens", "5");
    config.overrides().persist("smtp:auth", "true");

    assertThat(Files.readString(rig.folder.resolve("state/overrides.json")))
        .doesNotContain("MARK-2");
    assertThat(Rig.flat(rig.start("state=state")))
        .containsEntry("mail:pass", "MARK-1")
        .containsEntry("llm:max-tokens", "5")
        .containsEntry("smtp:auth", "true");
  }
}
