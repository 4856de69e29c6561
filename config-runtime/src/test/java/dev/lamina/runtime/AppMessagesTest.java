package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** No message from the app's code shows a secret that the app was given. */
@SuppressWarnings("DoNotCallSuggester") // Lamina calls them, to hear them fail.
class AppMessagesTest {
  private static volatile String complaint = "";

  @RegisterExtension final Rig rig = new Rig();

  record Pool(int size) {
    Pool {
      if (size < 0) {
        throw new IllegalArgumentException(complaint);
      }
    }
  }

  static final class Mailer {
    public void setHost(String host) {
      throw new IllegalArgumentException(complaint);
    }
  }

  record Region(String name, int number) {
    public static Region valueOf(String text) {
      throw new IllegalArgumentException(complaint);
    }
  }

  private String warningOfListener(Config config, String message) {
    config.onChange(
        "poke",
        change -> {
          throw new IllegalStateException(message);
        });
    config.overrides().set("poke", "1");
    await().until(() -> !rig.warnings.isEmpty());
    return rig.warnings.get(0);
  }

  @Test
  void aListenerShowsNeitherSideOfARotation() {
    rig.write("appsettings.yaml", "password: MARK-old");
    Config config = rig.start("");
    var password = config.live("password", String.class);
    password.onChange(
        (old, now) -> {
          throw new IllegalStateException("from " + old + " to " + now);
        });
    rig.edit("appsettings.yaml", "password: MARK-new");
    await().until(() -> !rig.warnings.isEmpty());
    assertThat(rig.warnings.get(0)).endsWith("from ****** to ******");
    assertThat(password.get()).isEqualTo("MARK-new");
  }

  @Test
  void aListenerShowsNoSecretOfAnyAgeOrLayerNorOneFromInsideAValue() {
    rig.write("appsettings.yaml", "token: MARK-low\nurl: db://u:MARK%21a@h\npwd: abc");
    rig.write("appsettings.Production.yaml", "token: MARK-1\ndb: Host=h;Password='MARK b'");
    Config config = rig.start("");
    config.overrides().set("url", "db://u:MARK-2@h");
    config.overrides().set("url", "db://u:MARK-3@h");
    config.overrides().unset("url");

    assertThat(warningOfListener(config, "MARK-low, MARK-2, MARK!a, MARK b, abc, but abcd"))
        .endsWith("******, ******, ******, ******, ******, but abcd");
  }

  @Test
  void aMessageShowsNoCredentialOfASourcesLocation() {
    Config config = rig.start("source=optional:dir:keys;password=MARK");
    assertThat(warningOfListener(config, "MARK was refused")).endsWith("****** was refused");
  }

  @Test
  void aLongMessageIsCutButNotInsideASecret() {
    rig.write("appsettings.yaml", "token: MARK-" + "x".repeat(100));
    Config config = rig.start("");
    assertThat(warningOfListener(config, ".".repeat(1990) + config.get("token") + " and more"))
        .endsWith(".******...");
  }

  @Test
  void aListenersMessageIsLeftOutOnceOldSecretsHaveBeenForgotten() {
    rig.write(
        "appsettings.properties",
        IntStream.rangeClosed(0, 10_000)
            .mapToObj(i -> "tokens.t" + i + "=MARK-" + i + "-")
            .collect(Collectors.joining("\n")));
    Config config = rig.start("");
    rig.edit("appsettings.properties", "a=1");
    assertThat(warningOfListener(config, "MARK-0-")).contains("left out").doesNotContain("MARK");
  }

  @Test
  void aConstructorShowsNeitherTheSecretInEffectNorTheRefusedOne() {
    rig.write("appsettings.yaml", "pool: {size: 1}\npassword: MARK-old");
    Config config = rig.start("");
    var pool = config.live("pool", Pool.class);
    complaint = "from MARK-old to MARK-new";
    rig.edit("appsettings.yaml", "pool: {size: -1}\npassword: MARK-new");

    assertThat(config.problems()).singleElement().asString().contains("from ****** to ******");
    assertThat(pool.get().size()).isEqualTo(1);
  }

  @Test
  void aSetterAndAConverterShowNoSecretOfAnotherKey() {
    Config config = Rig.of("mail: {host: h}\nregion: eu\nurl: smtp://u:MARK@h");
    complaint = "can't log in with MARK";
    assertThatThrownBy(() -> config.get("mail", Mailer.class)).hasMessageEndingWith("with ******");
    assertThatThrownBy(() -> config.get("region", Region.class))
        .hasMessageEndingWith("with ******");
  }
}
