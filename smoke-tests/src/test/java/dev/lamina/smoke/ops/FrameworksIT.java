package dev.lamina.smoke.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.ObjectMapper;

/** Lightbend Config, Micronaut and Hadoop, each beside its own answers. */
class FrameworksIT {
  private enum Framework {
    LIGHTBEND(
        """
        var config = com.typesafe.config.ConfigFactory.load();
        Repl.serve(words -> {
          Map<String, Object> all = new TreeMap<>();
          config.entrySet().forEach(one -> all.put(one.getKey(), one.getValue().unwrapped()));
          all.keySet().removeIf(name -> !name.startsWith("shop."));
          return lines(all);
        });
        """,
        Map.of(
            "reference.conf", "shop {\n  limit = 1\n  retries = 3\n}",
            "application.conf",
                "include \"more\"\nshop {\n  limit = 5\n  zone = none\n  zone = ${?SHOP_ZONE}\n  tags = [a, b]\n  copy = ${shop.mail}\n}",
            "more.conf",
                "shop.mail { password = MARK, login = \"a/\"${shop.mail.password}, hold = 30s }"),
        "application.conf:3",
        "shop:retries"),
    MICRONAUT(
        """
        var environment = io.micronaut.context.ApplicationContext.builder().deduceEnvironment(false).deduceCloudEnvironment(false)
            .banner(false).environments("prod").start().getEnvironment();
        Repl.serve(words -> {
          Map<String, Object> all = new TreeMap<>();
          for (String name : List.of("limit", "zone", "mode", "tags", "url", "password", "login", "max-size", "only")) {
            all.put("shop." + name, environment.getProperty("shop." + name, Object.class).orElse(null));
          }
          return lines(all);
        });
        """,
        Map.of(
            "application.yml",
                "shop:\n  limit: 1\n  zone: none\n  tags: [x, y, z]\n  url: https://${shop.zone}\n  password: MARK\n  login: a/${shop.password}\n  maxSize: 2",
            "application-prod.yml", "shop:\n  tags: [a]\n  limit: 5\n  max-size: 3"),
        "application-prod.yml:3",
        ""),
    HADOOP(
        """
        org.apache.hadoop.conf.Configuration.addDefaultResource("shop-site.xml");
        var conf = new org.apache.hadoop.conf.Configuration();
        conf.size();
        Repl.serve(words -> {
          Map<String, Object> all = new TreeMap<>();
          conf.forEach(one -> all.put(one.getKey(), conf.get(one.getKey())));
          all.keySet().removeIf(org.apache.hadoop.conf.Configuration::isDeprecated);
          return lines(all);
        });
        """,
        Map.of(
            "core-site.xml",
            site(
                "shop.limit=1",
                "shop.fixed=first</value><final>true</final><value>first",
                "shop.password=MARK",
                "fs.default.name=file:///old"),
            "more.xml",
            site("shop.limit=1", "shop.more=yes"),
            "shop-site.xml",
            site(
                    "shop.fixed=second",
                    "shop.limit=5",
                    "shop.login=a/${shop.password}",
                    "shop.url=${env.SHOP_ZONE}/${shop.mode}/${env.NONE:-x}")
                .replace(
                    "<configuration>",
                    "<configuration xmlns:xi='http://www.w3.org/2001/XInclude'><xi:include href='more.xml'/>")),
        "shop-site.xml:3",
        "fs:trash:interval");

    final String main;

    @SuppressWarnings("ImmutableEnumChecker") // Map.of gives an immutable one.
    final Map<String, String> resources;

    final String originOfLimit;
    final String aDefault;

    Framework(String main, Map<String, String> resources, String originOfLimit, String aDefault) {
      this.main = main;
      this.resources = resources;
      this.originOfLimit = originOfLimit;
      this.aDefault = aDefault;
    }
  }

  @RegisterExtension final Sandbox box = new Sandbox();

  private static String site(String... pairs) {
    return Stream.of(pairs)
        .map(
            pair ->
                "<property><name>"
                    + pair.replaceFirst("=", "</name><value>")
                    + "</value></property>\n")
        .collect(Collectors.joining("", "<configuration>\n", "</configuration>"));
  }

  private void build(Framework framework) {
    box.use(Libraries.of(framework.name().toLowerCase(Locale.ROOT)))
        .compile(
            Repl.SOURCE,
            """
            import java.util.*;
            public class App {
              static String lines(Map<String, Object> all) {
                StringBuilder lines = new StringBuilder();
                all.forEach((name, value) -> {
                  if (value instanceof List<?> items) {
                    for (int i = 0; i < items.size(); i++) lines.append(name + "." + i + "=" + items.get(i) + "\\1");
                  } else {
                    lines.append(name + "=" + value + "\\1");
                  }
                });
                return lines.toString();
              }
              public static void main(String[] arguments) throws Exception { %s }
            }
            """
                .formatted(framework.main));
    framework.resources.forEach((name, text) -> box.write("classes/" + name, text));
    box.variables.putAll(Map.of("SHOP_ZONE", "eu", "SHOP_ONLY", "here"));
  }

  private Jvm start(boolean hasAgent) {
    Jvm app =
        hasAgent
            ? box.start("", "-Dshop.mode=fast", "App")
            : box.java("-Dshop.mode=fast", "-cp", box.classPath(), "App");
    assertThat(app.ask("all")).contains("shop.limit=5");
    return app;
  }

  private String lamina(Jvm app, String command) {
    return Outputs.ok(box.lamina((command + " --pid=" + app.pid()).split(" ", -1)));
  }

  private static String plain(String key) {
    return key.replace(':', '.').replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
  }

  private void assertShowsWhatTheAppHas(Jvm app) {
    String listing = lamina(app, "show --all --format=flat");
    Map<String, String> shown = new HashMap<>();
    new ObjectMapper()
        .readTree(listing)
        .properties()
        .forEach(
            one -> shown.put(plain(one.getKey()), one.getValue().asString().replace("\n", "\\n")));
    assertThat(listing).doesNotContain("MARK");
    for (String line : app.ask("all").split("\1", 0)) {
      // The answer comes on one line, and so can't tell a line break from the text \n.
      String[] pair = line.replace("\n", "\\n").split("=", 2);
      boolean mayBeMasked =
          line.contains("MARK")
              || (!pair[0].startsWith("shop.")
                  && pair[0].matches("(?i).*(key|token|secret|passw|cred|auth|cookie|digest).*"));
      assertThat(shown.get(plain(pair[0])))
          .as(pair[0])
          .isIn(pair[1], mayBeMasked ? "******" : pair[1]);
    }
  }

  @ParameterizedTest
  @EnumSource
  void showHasTheFrameworksOwnValuesAndLookingChangesNone(Framework framework) {
    build(framework);
    Jvm app = start(true);

    assertShowsWhatTheAppHas(app);
    assertThat(lamina(app, "explain shop.limit"))
        .containsPattern(
            "(?s)\\* 5 +app: \\S*" + framework.originOfLimit + "\n +1 .*needs restart");
    if (!framework.aDefault.isEmpty()) {
      assertThat(lamina(app, "show") + lamina(app, "show shop")).doesNotContain(framework.aDefault);
    }
    assertThat(app.ask("get shop.limit")).isEqualTo("(not set)");
    assertThat(app.ask("all")).isEqualTo(start(false).ask("all"));

    String file = framework.originOfLimit.replace(":3", "");
    box.write("classes/" + file, framework.resources.get(file).replaceFirst("\\b5\\b", "6"));
    assertThat(lamina(app, "status")).contains(file + ": changed on disk", "shop.limit: 5 -> 6");
  }

  @ParameterizedTest
  @EnumSource(names = {"LIGHTBEND", "HADOOP"})
  void attachFindsWhatIsLoaded(Framework framework) {
    build(framework);
    Jvm app = start(false);

    lamina(app, "attach");
    assertShowsWhatTheAppHas(app);
  }

  @Test
  void anEditOfHoconThatIsMergedWithASubstitutionShowsNoneOfItsValues() {
    build(Framework.LIGHTBEND);
    String text =
        "shop.limit = 5\nbase {}\na = ${base} { inner = MARK1 }\npassword = ${a.inner}\nargs += \"--password\"\nargs += MARK1";
    box.write("classes/application.conf", text);
    Jvm app = start(true);

    box.write("classes/application.conf", text.replace("MARK1", "MARK2"));
    assertThat(lamina(app, "status") + lamina(app, "show"))
        .contains("changed on disk")
        .doesNotContain("MARK");
  }

  @Test
  void attachSaysThatItCannotFindMicronautAndASecondOneAddsItsFile() {
    build(Framework.MICRONAUT);
    Jvm app = start(false);

    lamina(app, "attach");
    assertThat(lamina(app, "status")).contains("Micronaut's Environment: not understood");
    assertThat(lamina(app, "attach --observe=classpath:application.yml")).contains("observed");
    assertThat(lamina(app, "explain shop.zone")).contains("classpath:application.yml:3");
  }

  /** As a secret, the name of the main class would be masked in each message that has it. */
  @Test
  void aCommandWithoutArgumentsIsNoSecret() {
    Jvm app = box.compile(Repl.SOURCE).start("", "Repl");
    app.ask("started");

    assertThat(lamina(app, "explain sun.java.command")).contains(" = Repl");
  }

  @Test
  void anAppWithoutThemLoadsNoneOfTheirCodeAndShowsTheJvm() {
    box.compile(Repl.SOURCE);
    Jvm app =
        box.start(
            "overrides=SystemProperties,overrides=legacy",
            "-Xlog:class+load:file=loaded.txt",
            "-Xmx97m",
            "-Duser.timezone=Asia/Tokyo",
            "-Djavax.net.ssl.keyStorePassword=MARK",
            "-Dlegacy.batch=20",
            "Repl",
            "MARK");
    assertThat(app.ask("get user.timezone")).isEqualTo("(not set)");

    assertThat(lamina(app, "show --all")).contains("Asia/Tokyo", "-Xmx97m").doesNotContain("MARK");
    assertThat(lamina(app, "show")).doesNotContain("Asia/Tokyo");
    assertThat(lamina(app, "set legacy.batch 5")).contains("set SystemProperties:legacy.batch");
    assertThat(lamina(app, "set SystemProperties:legacy.batch 5 --must-apply")).contains("applied");
    app.finish();
    assertThat(Sandbox.io(() -> Files.readString(box.folder.resolve("loaded.txt"))))
        .contains("JvmSettings")
        .doesNotContain("typesafe", "Hocon", "lightbend", "micronaut", "hadoop");
  }
}
