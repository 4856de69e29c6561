package dev.lamina.smoke.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What operators see of an app on the oldest and the newest SmallRye Config. */
class MicroProfileIT {
  private static final String PROPERTIES =
      """
      # The shop
      shop.port=80
      %prod.shop.port=443
      %dev.shop.port=8080
      %dev.shop.debug=true
      shop.title=Shop
      shop.size=5
      shop.page-size=10
      shop.url=https://${shop.host}:${shop.port}/${shop.absent:home}
      shop.tier=gold
      shop.gold.limit=9
      shop.limit=${shop.${shop.tier}.limit}
      shop.price=\\\\${amount}
      shop.unresolved=${shop.absent}
      shop.db.password=MARK-db
      shop.login=ops/${shop.db.password}
      shop.card=${shop.pin}-1
      shop.cipher=ENC(abc)
      shop.copy=${shop.cipher}
      shop.a-lock=${shop.locked}
      shop.locked=MARK-locked
      shop.mail=${MAIL_TOKEN}
      shop.category."a.b".level=INFO
      shop.sealed=${rot::MARK}
      shop.ftp.password=${SHOP_WORD}
      shop.smtp.auth=false
      """;

  private static final Set<String> MASKED =
      Set.of(
          "shop.db.password",
          "shop.login",
          "shop.pin",
          "shop.card",
          "shop.cipher",
          "shop.copy",
          "shop.locked",
          "shop.a-lock",
          "shop.mail",
          "shop.mapped",
          "shop.connection.string",
          "shop.sealed",
          "shop.ftp.password",
          "shop.word");

  @RegisterExtension final Sandbox box = new Sandbox();

  private void prepare(String library) {
    box.use(Libraries.of(library))
        .compile(
            Repl.SOURCE,
            ObservedFilesIT.OPERATOR,
            MicroProfileApp.SOURCE,
            library.equals("smallrye2") ? MicroProfileApp.NO_HANDLERS : MicroProfileApp.HANDLERS);
    box.write("shop.properties", PROPERTIES);
    box.write("shop.yaml", "shop:\n  host: example\n  title: Old\n  tags:\n    - a\n    - b\n");
    box.write("shop.env", "SHOP_COLOR=red\n");
    box.write("classes/META-INF/microprofile-config.properties", "shop.mode=plain\n");
    box.variables.putAll(
        Map.of(
            "SHOP_PAGE_SIZE",
            "20",
            "SHOP_CONNECTION_STRING",
            "MARK-string",
            "SHOP_WORD",
            "MARK-word",
            "MAIL_TOKEN",
            "MARK-mail",
            "UNRELATED_NAME",
            "1"));
  }

  private Jvm start(String library, String options, String how) {
    prepare(library);
    return box.start(
        options, "-Dmp.config.profile=prod", "-Dshop.mode=fast", "Shop", how, "shop.properties");
  }

  private Jvm attach(String library, String how) {
    prepare(library);
    Jvm app =
        box.java(
            "-cp",
            box.classPath(),
            "-Dmp.config.profile=prod",
            "-Dshop.mode=fast",
            "Shop",
            how,
            "shop.properties");
    app.awaitLine("started");
    Outputs.ok(box.lamina("attach", "--pid", "" + app.pid()));
    return app;
  }

  @ParameterizedTest
  @CsvSource({"smallrye2,false", "smallrye2,true", "smallrye4,false", "smallrye4,true"})
  void everyKeyHasTheAppsValueOrIsMasked(String library, boolean isAttached) {
    Jvm app = isAttached ? attach(library, "registered") : start(library, "", "registered");

    String listing = app.ask("read Provenance");
    assertThat(listing.lines())
        .contains(
            "shop:port = 443  [app: shop.properties:3; shadows 80 from app: shop.properties:2]",
            "shop:size = 5  [app: shop.properties:7; shadows ****** from app: vault https://ops:******@vault]",
            "shop:url = https://example:443/home  [app: shop.properties:9]",
            "shop:host = example  [app: shop.yaml:2]",
            "shop:color = red  [app: shop.env:1]",
            "shop:page-size = 20  [app: variable SHOP_PAGE_SIZE; shadows 10 from app: shop.properties:8]",
            "shop:mode = fast  [app: -Dshop.mode; shadows plain from app: classes/META-INF/microprofile-config.properties:1]",
            "shop:unresolved = ${shop.absent}  [app: shop.properties:14]");
    assertThat(listing).doesNotContainIgnoringCase("unrelated", "debug", "%", "java:");
    assertThat(app.ask("vault"))
        .as("nothing is decoded, nor a shadowed secret fetched")
        .isEqualTo("[shop.pin]");

    List<String> names =
        Stream.of(app.ask("names").split(" ", -1))
            .filter(name -> name.startsWith("shop.") && !name.equals("shop.unresolved"))
            .toList();
    assertThat(names).containsAll(MASKED).contains("shop.tags[1]", "shop.limit", "shop.price");
    for (String name : names) {
      String own = app.ask("has " + name);
      assertThat(own.contains("MARK")).as(name).isEqualTo(MASKED.contains(name));
      assertThat(app.ask("call get " + name))
          .as(name)
          .isEqualTo(MASKED.contains(name) ? "******" : own);
      assertThat(app.ask("call explain " + name)).contains("needs restart").doesNotContain("MARK");
    }
    assertThat(listing + app.ask("read Json") + app.ask("read SourceLines") + app.stderr())
        .doesNotContain("MARK");
    assertThat(app.ask("call explain shop.port"))
        .containsSubsequence("* 443", "shop.properties:3", "80", "shop.properties:2")
        .doesNotContain("8080");
  }

  @ParameterizedTest
  @ValueSource(strings = {"smallrye2", "smallrye4"})
  void editsShowAsChangedOnDiskAndNoOverrideReachesTheApp(String library) {
    Jvm app = start(library, "", "registered");
    assertThat(app.ask("read SourceLines"))
        .containsOnlyOnce("app: shop.properties: observed")
        .doesNotContain("changed on disk", "not understood");

    box.write("shop.properties", PROPERTIES.replace("443", "444").replace("shop.size=5\n", ""));
    box.write("shop.yaml", "shop:\n  host: other\n  title: Old\n  tags: [a, b]\n");
    box.write("shop.env", "SHOP_COLOR=blue\n");
    assertThat(app.ask("read SourceLines"))
        .contains("a restart changes shop.port, shop.size", "a restart changes shop.host")
        .contains("a restart changes SHOP_COLOR");
    assertThat(app.ask("call set shop.port|1")).contains("needs restart  app: MicroProfile Config");
    assertThat(app.ask("has shop.port")).isEqualTo(app.ask("call get shop.port")).isEqualTo("443");
    assertThat(app.ask("get shop.title")).isEqualTo("(not set)");

    app.ask("property shop.title Sale");
    app.awaitAnswer("call get shop.title", "Sale");
  }

  @Test
  void configsThatDisagreeAreNamedAndAnUndeployedOneIsLetGo() {
    Jvm app = start("smallrye4", "", "registered");
    box.write("admin.properties", "shop.port=9000\nshop.title=Shop\nadmin.only=yes\n");
    assertThat(app.ask("deploy")).isEqualTo("ok");

    assertThat(app.ask("call show ||"))
        .containsPattern("shop:port +443 +app: \\[app] shop.properties:3")
        .containsPattern("shop:port +9000 +app: \\[admin.war] admin.properties:1")
        .containsPattern("admin:only +yes +app: \\[admin.war] admin.properties:3")
        .containsOnlyOnce("shop:title");

    app.ask("undeploy");
    app.awaitAnswer("collected", "true");
    assertThat(app.ask("call show ||")).contains("shop:port").doesNotContain("admin");
  }

  @Test
  void whatOneConfigMakesSecretIsMaskedInTheOthersToo() {
    Jvm app = start("smallrye4", "", "registered");
    box.write(
        "admin.properties",
        """
        shop.db.password=${admin.raw}
        admin.raw=MARK-raw
        admin.line=x-${admin.raw}
        shop.smtp.auth=MARK-auth
        admin.mail=x-${shop.smtp.auth}
        admin.plain=shown
        """);
    assertThat(app.ask("deploy")).isEqualTo("ok");

    assertThat(app.ask("call show ||"))
        .containsPattern("admin:plain +shown")
        .contains("admin:raw", "admin:line", "admin:mail")
        .doesNotContain("MARK");
  }

  @Test
  void aFailingSourceIsNotUnderstoodAndTheRestIsShown() {
    Jvm app = start("smallrye4", "", "registered");
    app.ask("down");

    Jvm.await()
        .untilAsserted(
            () ->
                assertThat(app.ask("read SourceLines"))
                    .contains("app: down: not understood", "can't be shown for shop.title"));
    assertThat(app.ask("call get shop.port") + app.ask("read Healthy")).isEqualTo("443true");
    assertThat(app.stdout() + app.stderr()).doesNotContain("MARK");
  }

  @Test
  void aConfigThatIsOnlyBuiltIsShownAndNoneIsCreated() {
    Jvm app = start("smallrye4", "", "built");
    assertThat(app.ask("call get shop.url")).isEqualTo("https://example:443/home");
    assertThat(app.ask("resolver")).isEqualTo("null");
    // SmallRye keeps the first list of names that anyone asks for.
    app.ask("property shop.late 1");
    assertThat(app.ask("names")).contains("shop.late");

    Jvm attached = attach("smallrye4", "built");
    assertThat(attached.ask("read SourceLines")).contains("MicroProfile Config: not understood");
    assertThat(attached.ask("resolver")).isEqualTo("null");
  }

  @Test
  void anUnknownVersionIsNotUnderstoodAndHarmsNothing() {
    box.compile(
        Repl.SOURCE,
        ObservedFilesIT.OPERATOR,
        "package io.smallrye.config;\npublic class SmallRyeConfig {}",
        """
        package io.smallrye.config;
        public class SmallRyeConfigBuilder { public SmallRyeConfig build() { return null; } }
        """,
        """
        public class Other {
          public static void main(String[] arguments) throws Exception {
            new io.smallrye.config.SmallRyeConfigBuilder().build();
            Operator.main(arguments);
          }
        }
        """);
    Jvm app = box.start("", "Other");

    assertThat(app.ask("read SourceLines"))
        .contains("app: MicroProfile Config: not understood", "please report");
    assertThat(app.ask("read Healthy") + app.stderr()).isEqualTo("true");
  }

  @Test
  void theOptionTurnsObservingOff() {
    assertThat(start("smallrye4", "observe=none", "registered").ask("call show ||"))
        .contains("observe=PATH")
        .doesNotContain("shop:port");
  }
}
