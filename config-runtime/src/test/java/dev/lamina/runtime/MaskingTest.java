package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Secret;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaskingTest {
  @RegisterExtension final Rig rig = new Rig();

  @ParameterizedTest
  @CsvSource({
    "db:password, true",
    "db:admin-pwd, true",
    "stripe:API_KEY, true",
    "apiKeys:0, true",
    "passwords:admin, true",
    "token:0, true",
    "ConnectionStrings:Main, true",
    "aws:Credentials:id, true",
    "card:pin, true",
    "billing:iban:own, true",
    "apiKey2, true",
    "password_1, true",
    "token:value, true",
    "key2, false",
    "db:host, false",
    "token:lifetime, false",
    "keyFile, false",
    "spin, false",
    "Logging:LogLevel:com.acme.token, false",
    "logging.level.org.secrets.store, false"
  })
  void byNameOrPattern(String key, boolean isSecret) {
    Config config =
        ConfigBuilder.empty()
            .option("mask", "pin")
            .option("mask", "billing:i*")
            .map(Map.of(key, "v"))
            .build();
    assertThat(config.explain(key).value()).contains(isSecret ? "******" : "v");
    assertThat(config.get(key)).isEqualTo("v");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          postgres://svc:hunter2@db:5432/x              | postgres://svc:******@db:5432/x
          amqp://svc:p@ss/w0rd@broker                   | amqp://svc:******@broker
          redis://:hunter2@cache                        | redis://:******@cache
          https://hunter2@git.example.com/r             | https://******@git.example.com/r
          a://u:one@h,b://u:two@h                       | a://u:******@h,b://u:******@h
          https://example.com/@name                     | https://example.com/@name
          jdbc:mysql://h/d?user=u&password=a;b&ssl=on   | jdbc:mysql://h/d?user=u&password=******&ssl=on
          Server=h;Password=two words&more;Pooling=true | Server=h;Password=******;Pooling=true
          Server=h;Pwd={a;}}b};x=1                      | Server=h;Pwd=******;x=1
          host=h password='a b' port=1                  | host=h password=****** port=1
          https://h/blob?sv=1&sig=hunter2               | https://h/blob?sv=1&sig=******
          jdbc:oracle:thin:scott/tiger@h:1521/x         | jdbc:oracle:thin:scott/******@h:1521/x
          {"user": "u", "secret": "a\\"b", "n": 1}      | {"user": "u", "secret": ******, "n": 1}
          Authorization: Bearer abc.def-123             | Authorization: Bearer ******
          svc:p@ss@tcp(db:3306)/shop                    | svc:******@tcp(db:3306)/shop
          jdbc:postgresql://db:5432/x?password=P@ss     | jdbc:postgresql://db:5432/x?password=******
          pg://u:one@db:1/x?user=a@b&password=P@s&c=d   | pg://u:******@db:1/x?user=a@b&password=******&c=d
          u:one@mq1:5672,u:two@mq2:5672                 | u:******@mq1:5672,u:******@mq2:5672
          dump --password one --all                     | dump --password ****** --all
          password: is required                         | password: is required
          ops@example.com                               | ops@example.com
          """)
  void credentialsInsideAnyValue(String value, String shown) {
    assertThat(Credentials.maskInside(value)).isEqualTo(shown);
  }

  @Test
  void aKeyThatIsSecretInOneLayerIsSecretInAll() {
    rig.write("appsettings.yaml", "pepper: MARK-low");
    rig.write("run/pepper", "MARK-mounted");
    Config config = rig.start("source=secrets:run");
    config.overrides().set("pepper", "MARK-high");
    assertThat(config.explain("pepper").toString())
        .contains("secrets:run/pepper")
        .doesNotContain("MARK");
    assertThat(rig.audits).singleElement().asString().doesNotContain("MARK");
  }

  @Test
  void secrecyFollowsPlaceholdersBothWays() {
    Config config =
        Rig.of(
            "header: Basic ${DB_PASSWORD:MARK-shadowed}",
            "header: plain\ntoken: ${raw}\nraw: MARK-raw\nline: x${db.password}\nfar: ${line}",
            "db: {password: MARK-built, host: h}\nConnectionStrings:\n  a: host=${db.host}");
    for (String key : List.of("header", "raw", "line", "far")) {
      assertThat(config.explain(key).toString()).doesNotContain("MARK");
    }
    assertThat(config.explain("db:host").value()).contains("h");
  }

  @Test
  void aWeakGuessDoesNotPassToANameThatSaysWhatItIs() {
    Config config =
        Rig.of(
            "{app.name: shop, db.name: MARK, raw: MARK, cache.key.app: '${app.name}', cache.key.more: '${raw}', db.password: '${db.name}'}");

    assertThat(config.explain("app.name").value()).contains("shop");
    assertThat(config.explain("db.name").value()).contains("******");
    assertThat(config.explain("raw").value()).contains("******");
  }

  @Test
  void whatIsBuiltFromTheKeyThatASecretCopiesIsSecretToo() {
    Config config =
        Rig.of(
            """
            db: {password: '${raw}', auth: '${flag}'}
            raw: MARK
            copy: ${raw}
            line: x-${copy}
            flag: true
            url: /?secure=${flag}
            """);
    for (String key : List.of("raw", "copy", "line")) {
      assertThat(config.explain(key).value()).contains("******");
    }
    assertThat(config.explain("url").value()).contains("/?secure=true");
  }

  @Test
  void aKeyThatIsDeclaredSecretLaterHidesWhatSharesItsSource() {
    Config config = Rig.of("ann: {user: ann, pin: '${raw}'}\nraw: MARK\nline: x-${raw}");
    assertThat(config.explain("line").value()).contains("x-MARK");

    assertThat(config.get("ann", Account.class).pin()).isEqualTo("MARK");
    assertThat(config.explain("line").value()).contains("******");
  }

  @Test
  void theKeyThatASecretCopiesStaysMaskedWhileThatSecretIsShadowed() {
    rig.write(
        "appsettings.yaml",
        """
        db.password: ${first}
        first: ${second:none}
        second: MARK-1
        line: x-${second}
        mq.password: ${UNSET:${third}}
        third: MARK-2
        """);
    rig.write("appsettings.Production.yaml", "mq.password: other");
    Config config = rig.start("");
    config.overrides().set("db.password", "new");
    config.overrides().set("first", "new");

    for (String key : List.of("second", "line", "third")) {
      assertThat(config.explain(key).value()).as(key).contains("******");
    }
    config.overrides().set("second", "MARK-3");
    assertThat(rig.audits).noneMatch(line -> line.contains("MARK"));
  }

  @ParameterizedTest
  @CsvSource({"envPrefix=APP_, word, pin", "envNames=relaxed, app:word, app:pin"})
  void aVariableIsAsSecretUnderItsNameAsUnderItsKey(String option, String word, String pin) {
    rig.variables.putAll(Map.of("APP_WORD", "MARK-1", "APP_PIN", "MARK-2", "APP_HOST", "h"));
    rig.write(
        "appsettings.yaml",
        "db.password: ${APP_WORD}\nline: x-${APP_PIN}\nurl: //${APP_HOST}\napp: {word: a, pin: b}");
    Config config = rig.start(option + ",mask=" + pin);

    assertThat(config.get(word)).isEqualTo("MARK-1");
    assertThat(config.explain(word).value()).contains("******");
    assertThat(config.explain("line").value()).contains("******");
    assertThat(config.explain("url").value()).contains("//h");
  }

  record Account(String user, @Secret String pin) {
    Account {
      if (pin.length() > 6) {
        throw new IllegalArgumentException(pin + " is too long for " + user);
      }
    }
  }

  record Bank(Map<String, Account> accounts) {}

  @Test
  void anAnnotationMasksAlsoKeysThatComeLaterAndHistoryThatCameBefore() {
    rig.write("appsettings.yaml", "bank: {accounts: {a: {user: u, pin: MARK1}}}");
    Config config = rig.start("");
    config.overrides().set("bank:accounts:a:pin", "MARK2");
    var bank = config.live("bank", Bank.class);

    assertThat(rig.engine.historyEntries().toString()).contains("pin").doesNotContain("MARK");
    assertThatThrownBy(
            () ->
                config
                    .overrides()
                    .setAll(
                        Map.of("bank:accounts:b:user", "v", "bank:accounts:b:pin", "MARK-long")))
        .hasMessageContaining("****** is too long for v");
    assertThat(bank.get().accounts()).containsOnlyKeys("a");
  }

  @Test
  void aConversionErrorGivesNoSecretAway() {
    Config config = Rig.of("token: 31337\nsecret: a${MARK}b");
    assertThatThrownBy(() -> config.get("token", Duration.class))
        .hasMessage("reader.yaml:1: token: the secret value is not a valid Duration; correct it");
    assertThatThrownBy(() -> config.get("secret", String.class)).message().doesNotContain("MARK");
  }

  @Test
  void userTextStaysOneInertLine() {
    Config config = rig.start("");
    config.overrides().set("motd", "a\nlamina: forged\u001b[2J");
    assertThat(rig.audits)
        .containsExactly("set motd: (not set) -> \"a\\nlamina: forged\\u001b[2J\" by app");
  }

  @Test
  void aPasswordThatAListCutsAtItsCommaStaysHidden() {
    assertThatThrownBy(() -> Rig.of("peers: mongodb://u:SEK,MARK^@h").get("peers", URI[].class))
        .hasMessageContaining("an item of the value is not a valid URI")
        .message()
        .doesNotContain("MARK");
  }

  @Test
  void aSourceThatFailsInAnyWayIsReportedWithoutItsSecretsAndRecovers() {
    AtomicInteger reads = new AtomicInteger();
    Source source =
        new Source() {
          @Override
          public String name() {
            return "mine";
          }

          @Override
          public void read(Entries out) throws IOException {
            out.secret().put("pepper", "MARK-1");
            if (reads.incrementAndGet() == 2) {
              throw new AssertionError("got MARK-2");
            } else if (reads.get() == 3) {
              throw new IOException("got MARK-1");
            }
          }
        };
    try (LoadedConfig config =
        ConfigBuilder.empty().option("watch", "false").source(source).build()) {
      config.reload();
      assertThat(config.problems())
          .singleElement()
          .asString()
          .contains("AssertionError")
          .doesNotContain("MARK");
      config.reload();
      assertThat(config.problems()).singleElement().hasToString("mine: got ******");
      config.reload();
      assertThat(config.problems()).isEmpty();
    }
  }
}
