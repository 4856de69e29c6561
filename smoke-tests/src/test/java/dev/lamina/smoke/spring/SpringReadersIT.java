package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Sandbox;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Who reads a key through Spring, and what Lamina's own files mean there. */
class SpringReadersIT {
  private static final String BEANS =
      SpringApp.HEAD
          + """
          import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
          import org.springframework.core.env.Environment;
          import org.springframework.scheduling.annotation.*;
          @Configuration @EnableScheduling @EnableConfigurationProperties(Beans.Index.class)
          public class Beans {
            public record Server(String host, int port) {}
            @ConfigurationProperties("index") public record Index(List<Server> servers, String url, Server backup) {}
            @Component("sweeper") public static class Sweeper {
              Sweeper(@Value("${sweep.every:60000}") long every) {}
              @Scheduled(fixedDelayString = "${sweep.every:60000}") void sweep() {}
            }
            @Component("banner") public static class Banner {
              @Autowired Environment environment;
              @Autowired void start(Environment environment) { environment.getProperty("shop.once"); }
              public String text() { return environment.getProperty("shop.banner"); }
            }
            @Component("late") @Lazy public static class Late {
              Late(Environment environment) { environment.getProperty("shop.late"); }
            }
            @Component("cart") @Scope("prototype") public static class Cart { @Value("${shop.cart}") int size; }
            @Bean @ConditionalOnProperty("shop.feature") String feature() { return ""; }
          }
          """;

  private static final String TEXTS =
      SpringApp.HEAD
          + """
          @Component("texts") @ConfigurationProperties("texts") public class Texts {
            @Value("${texts.literal:}") public String byValue;
            @dev.lamina.Setting("shop:title") public static String title = "none";
            public String literal;
            public void setLiteral(String text) { literal = text; }
          }
          """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private static List<String> unread(SpringApp app) {
    return SpringApp.rows(app.call("showUnread", "", "")).stream()
        .filter(row -> row.size() == 3)
        .map(row -> row.get(0))
        .toList();
  }

  @ParameterizedTest
  @EnumSource
  void eachReaderHasItsVerdictAndOnlyWhatNothingHasReadIsUnread(Boot boot) {
    SpringApp.compile(box, boot.jars(), BEANS);
    box.write(
        "application.yml",
        """
        shop: {banner: a, once: b, late: c, cart: 1, feature: on, forgotten: d, host: h}
        index:
          servers: [{host: a, port: 1}, {host: b, port: 2}]
          url: http://${shop.host}/
          dpeth: 3
        spring.config.import: [optional:file:none.yml, optional:file:neither.yml]
        spring.profiles: {active: prod, group.prod: [a, b]}
        ---
        spring.config.activate.on-profile: b
        shop.once: c
        """);
    SpringApp app = SpringApp.start(box, "");
    app.shown();
    assertThat(unread(app))
        .containsExactlyInAnyOrder(
            "shop:banner", "shop:late", "shop:cart", "shop:forgotten", "index:dpeth");

    app.value("@banner.text() + @late + @cart");
    assertThat(unread(app)).containsExactlyInAnyOrder("shop:forgotten", "index:dpeth");
    assertThat(SpringApp.verdicts(app.call("set", "shop.banner", "sale")))
        .containsExactly("next read shop.Beans$Banner#text (Environment)");
    assertThat(app.value("@banner.text()")).isEqualTo("sale");
    assertThat(SpringApp.verdicts(app.call("set", "sweep.every", "5")))
        .containsExactly(
            "needs restart shop.Beans$Sweeper (constructor; a restart drops this override)",
            "needs restart @Scheduled (read at start; a restart drops this override)");
    Map.of(
            "shop.once", "needs restart shop.Beans$Banner#start",
            "shop.late", "needs restart shop.Beans$Late#<init>",
            "shop.cart", "next read a bean that is no singleton",
            "shop.feature", "needs restart a condition",
            "index.backup.port", "needs restart shop.Beans$Index#backup.port",
            "index.servers[1].port", "needs restart shop.Beans$Index#servers",
            "shop.baner",
                "unread nothing that Lamina knows of has read it (did you mean shop:banner?)")
        .forEach(
            (key, verdict) ->
                assertThat(SpringApp.verdicts(app.call("explain", key)))
                    .singleElement(InstanceOfAssertFactories.STRING)
                    .startsWith(verdict));
    app.refused("requireLiveReader", "shop.once");
  }

  @ParameterizedTest
  @MethodSource("dev.lamina.smoke.spring.Boot#ofThisRun")
  void aFileThatBothLoadKeepsItsPlaceAndItsEditsArriveThere(Boot boot) {
    SpringApp.compile(box, boot.jars(), TEXTS);
    box.write(
        "application.yml",
        "spring.profiles.active: dev\nshop: {title: base, motto: old, list: [a, b]}\n");
    box.write("application-dev.yml", "shop.title: dev\n");
    box.write("application-production.yml", "shop.motto: of Lamina's environment\n");
    box.write("application-eu.yml", "shop: {title: eu, list: [x]}\n");
    box.write("config/application.yml", "spring.profiles.active: eu\n");
    box.write("elsewhere/application.yml", "shop.handed: over\n");
    SpringApp app =
        SpringApp.start(
            box, "environment=Production,source=application.yml,source=elsewhere/application.yml");

    assertThat(Stream.of("shop.title", "shop.motto", "shop.handed").map(app::property))
        .containsExactly("eu", "old", "over");
    assertThat(app.value("T(shop.Texts).title")).isEqualTo("base");
    assertThat(app.call("explain", "shop.title"))
        .contains("* eu ", "Lamina gives it the value of application.yml:2")
        .containsOnlyOnce("base");

    box.write(
        "application.yml",
        "spring.profiles.active: other\n\nshop: {title: edited, motto: new, added: 1}\n");
    app.awaitValue("environment.getProperty('shop.motto')", "new");
    assertThat(Stream.of("shop.title", "shop.added", "shop.list[1]").map(app::property))
        .containsExactly("eu", "1", "null");
    assertThat(app.call("explain", "shop.added")).contains("app: application.yml:3");
    assertThat(app.attribute("SourceLines"))
        .containsPattern(
            "changed on disk.*changes spring.profiles.active; spring.profiles.active: dev -> other\n");
    assertThat(app.attribute("Problems")).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void placeholdersHaveSpringsValuesAndLiteralsStayOrAreWarnedOf(Boot boot) {
    SpringApp.compile(box, boot.jars(), TEXTS);
    box.write(
        "application.yml",
        "shop: {title: base, page-size: 20, password: CANARY, nested: '<${shop.title}>'}\nport: 1\n");
    box.write("application-prod.yml", "shop.title: prod\n");
    box.write(
        "appsettings.yaml",
        """
        Own: {Name: mine}
        note: ${shop.title:none} ${Shop:PageSize} ${own:name} ${shop.nested} ${nothing.here:fallback}
        port: ${PORT:8080}
        login: user/${shop.password}
        """);
    box.write("appsettings.prod.yaml", "tier: gold\n");
    String literal = "a${b:c}d\\${e:f}${g";
    box.write("mounted/texts.literal", literal);
    box.write("mounted/texts.code", "#{1}");
    SpringApp app =
        SpringApp.start(
            box,
            "source=secrets:mounted,strict=true,environment=eu",
            "--spring.profiles.active=prod,eu");

    String note = "prod 20 mine <prod> fallback";
    assertThat(Stream.of("note", "port", "login").map(app::property))
        .containsExactly(note, "8080", "user/CANARY");
    assertThat(app.shown()).contains(Map.entry("note", note), Map.entry("login", "******"));
    app.awaitAttribute(
        "Problems", "appsettings.prod.yaml: warning: Spring's active profiles are prod, eu");
    assertThat(app.attribute("Problems")).contains("texts.code: is literal");
    if (boot == Boot.V2) {
      assertThat(app.attribute("Problems")).contains("texts.literal: is literal");
    } else {
      assertThat(
              List.of(
                  app.value("@texts.byValue"),
                  app.value("@texts.literal"),
                  app.property("texts.literal")))
          .containsOnly(literal);
      assertThat(app.attribute("Problems")).doesNotContain("texts.literal");
    }
    assertThat(app.attribute("Healthy")).isEqualTo("true");
  }
}
