package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Sandbox;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What operators see of a Boot app's own configuration. */
class SpringViewIT {
  private static final String MASK = "******";

  /** The app's own account, which uses nothing but Boot's binder. */
  private static final String ACCOUNT =
      SpringApp.HEAD
          + """
          import org.springframework.boot.context.properties.bind.*;
          import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
          import org.springframework.core.env.*;
          import org.springframework.core.env.PropertySource;
          @Component("account") public class Account {
            @Autowired ConfigurableEnvironment environment;
            @Value("${shop.only-variable:}") String onlyVariable;
            public String all() {
              Map<String, String> all = new TreeMap<>(Map.of("shop.only-variable", onlyVariable));
              Binder binder = Binder.get(environment);
              for (PropertySource<?> source : environment.getPropertySources()) {
                if (source instanceof EnumerablePropertySource<?> listed && !source.getName().startsWith("system")) {
                  for (String name : listed.getPropertyNames()) {
                    var canonical = ConfigurationPropertyName.adapt(name.replaceAll("\\\\[\\\\d+]$", ""), '.');
                    if (name.endsWith("]")) {
                      List<String> items = binder.bind(canonical, Bindable.listOf(String.class)).get();
                      String whole = environment.getProperty(canonical.toString());
                      for (int i = 0; i < items.size() && whole == null; i++) all.put(canonical + "[" + i + "]", items.get(i));
                      if (whole != null) all.put(canonical.toString(), String.join(",", items));
                    } else {
                      all.put(name, binder.bind(canonical, Bindable.of(String.class)).get());
                    }
                  }
                }
              }
              all.remove("spring.application.pid");
              return all.entrySet().stream().map(Object::toString).collect(java.util.stream.Collectors.joining("\\n"));
            }
          }
          """;

  private static final String[] FLAGS = {
    "-Dshop.by-property=property",
    "--spring.profiles.active=prod",
    "--shop.by-argument=argument",
    "--spring.config.additional-location=file:outside/extra.properties"
  };

  @RegisterExtension final Sandbox box = new Sandbox();

  private void build(Boot boot) {
    SpringApp.compile(box, boot.jars(), ACCOUNT);
    box.write(
        "classes/application.yml",
        """
        shop:
          page-size: 20
          maxItems: 1
          max-weight: 1
          title: base
          region: nowhere
          greeting: ${shop.title} in ${shop.region}, ${shop.missing:or not}
          by-property: file
          by-argument: file
          by-json: file
          by-import: file
          by-tree: file
          by-outside: file
          shorter: [a, b, c]
          replaced: [a, b, c]
          indexed: [a, b, c]
          open: yes
          login: user/${shop.by-tree}
          db: {password: CANARY1, url: "db://u:${shop.db.password}@h"}
        spring:
          profiles.group.prod: eu,metrics
          config.import: [classpath:imported.properties, "configtree:tree/"]
        ---
        spring.config.activate.on-profile: eu
        shop.region: eu
        ---
        spring.config.activate.on-profile: dev
        shop.region: dev
        shop.only-dev: never
        """);
    box.write("classes/application-prod.yml", "shop:\n  title: prod\n  shorter: [x]\n");
    box.write("classes/application-metrics.properties", "shop.metrics=on\n");
    box.write("classes/imported.properties", "shop.by-import=import\n");
    box.write("config/application-prod.yml", "# Tuned\nshop.pageSize: 30\n");
    box.write("outside/extra.properties", "\n\nshop.by-outside=outside\n");
    box.write("tree/shop/by-tree", "CANARY2");
    box.variables.putAll(
        Map.of(
            "SHOP_MAXITEMS", "7",
            "SHOP_MAX_WEIGHT", "8",
            "SHOP_ONLYVARIABLE", "variable",
            "SHOP_REPLACED", "y,z",
            "SHOP_INDEXED_0", "only",
            "OTHER_PROGRAM", "CANARY3",
            "SPRING_APPLICATION_JSON",
                "{\"shop\": {\"by-json\": \"json\", \"secret\": \"CANARY4\"}}"));
  }

  private static Map<String, String> uniform(Map<String, String> values) {
    Map<String, String> uniform = new TreeMap<>();
    values.forEach(
        (name, value) -> uniform.put(name.replace("-", "").toLowerCase(Locale.ROOT), value));
    return uniform;
  }

  private static Map<String, String> accountOf(SpringApp app) {
    return uniform(
        app.value("@account.all()")
            .lines()
            .map(line -> line.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
  }

  private static void assertShows(SpringApp app, Map<String, String> account) {
    Map<String, String> expected = new TreeMap<>(account);
    expected.replaceAll((name, value) -> value.contains("CANARY") ? MASK : value);
    expected.put("spring.application.json", MASK);
    Map<String, String> shown = uniform(app.shown());
    // Boot sets these itself, as it starts.
    shown.keySet().removeAll(List.of("spring.application.pid", "spring.beaninfo.ignore"));
    assertThat(shown).containsExactlyInAnyOrderEntriesOf(expected);
  }

  @ParameterizedTest
  @EnumSource
  void everyKeyIsShownAsTheAppHasItAndLookingChangesNone(Boot boot) {
    build(boot);
    SpringApp plain = SpringApp.run(box, "shop.Main", FLAGS);
    Map<String, String> account = accountOf(plain);
    assertThat(account)
        .contains(
            Map.entry("shop.pagesize", "30"),
            Map.entry("shop.maxitems", "7"),
            Map.entry("shop.greeting", "prod in eu, or not"),
            Map.entry("shop.metrics", "on"),
            Map.entry("shop.bytree", "CANARY2"),
            Map.entry("shop.replaced", "y,z"))
        .doesNotContainKeys("shop.shorter[1]", "shop.indexed[1]", "shop.onlydev");

    SpringApp app = SpringApp.start(box, "", FLAGS);
    assertShows(app, account);
    assertThat(accountOf(app)).isEqualTo(account);
    assertThat(app.call("explain", "shop.page-size"))
        .containsSubsequence(
            "* 30  app: config/application-prod.yml:2", "20  app: classpath:application.yml:2");
    assertThat(app.call("explain", "shop.max-weight"))
        .contains("* 8  app: variable SHOP_MAX_WEIGHT");
    assertThat(app.call("explain", "shop.by-outside"))
        .containsOnlyOnce("outside/extra.properties:3");
    assertThat(app.jvm.ask("sections")).contains("name=shop");
    assertThat(
            Stream.of("Json", "Provenance", "SourceLines", "ReaderLines", "Problems")
                .map(app::attribute))
        .noneMatch(text -> text.contains("CANARY"));
    assertThat(app.call("show", "", "", "true")).doesNotContain("CANARY1", "CANARY2", "CANARY4");
    assertThat(app.attribute("SourceLines")).doesNotContain("changed on disk", "not understood");

    assertThat(app.refused("set", "shop.login", "user/" + MASK)).contains("holds the mask");
    app.call("set", "shop.by-tree", "CANARY5");
    assertThat(app.attribute("OverrideLines") + app.attribute("HistoryLines"))
        .doesNotContain("CANARY");
    app.call("unset", "shop.by-tree");

    box.write("config/application-prod.yml", "shop.pageSize: 31\n");
    assertThat(
            app.attribute("SourceLines").lines().filter(line -> line.contains("changed on disk")))
        .singleElement(InstanceOfAssertFactories.STRING)
        .startsWith("app: config/application-prod.yml")
        .endsWith("a restart changes shop.pageSize; shop.pageSize: 30 -> 31");
    assertThat(app.call("get", "shop.page-size")).isEqualTo("30");
    assertThat(app.attribute("Healthy")).isEqualTo("true");
    assertThat(app.jvm.finish().stderr()).doesNotContain("CANARY", "warning");

    plain.attach();
    assertShows(plain, account);
    assertThat(accountOf(plain)).isEqualTo(account);
    assertThat(plain.attribute("SourceLines"))
        .contains("contexts from before the attach may be missing");
  }

  @Test
  void whatCannotBeKnownStaysAsWrittenAndASourceThatThrowsIsNotUnderstood() {
    SpringApp.compile(
        box,
        Boot.V3.jars(),
        SpringApp.HEAD
            + """
            import org.springframework.core.env.*;
            import org.springframework.core.env.PropertySource;
            @Component("sources") public class Sources {
              @Autowired ConfigurableEnvironment environment;
              public void addVault() {
                environment.getPropertySources().addFirst(new MapPropertySource("vault", Map.of("shop.colour", "CANARY")));
              }
              public void addBroken() {
                environment.getPropertySources().addLast(new PropertySource<Object>("broken") {
                  public Object getProperty(String name) { return null; }
                  public Object getSource() { throw new IllegalStateException("CANARY"); }
                });
              }
            }
            """);
    box.write(
        "application.properties",
        "shop.id=n${random.int}\nshop.odd=${no.such}\nshop.a=${shop.b}\nshop.b=${shop.a}\nshop.colour=red\n");
    SpringApp app = SpringApp.start(box, "");

    assertThat(app.shown())
        .contains(
            Map.entry("shop.id", "n${random.int}"),
            Map.entry("shop.odd", "${no.such}"),
            Map.entry("shop.a", "${shop.b}"),
            Map.entry("shop.colour", "red"));
    app.value("@sources.addVault()");
    assertThat(app.call("explain", "shop.colour")).contains("* ******  app: vault");
    assertThat(SpringApp.verdicts(app.call("set", "shop.colour", "blue")))
        .singleElement(InstanceOfAssertFactories.STRING)
        .startsWith("unread")
        .contains("vault ranks above");

    app.value("@sources.addBroken()");
    assertThat(app.attribute("SourceLines"))
        .contains("Spring's Environment: not understood", "IllegalStateException")
        .doesNotContain("CANARY");
    assertThat(app.attribute("Healthy")).isEqualTo("true");
  }

  @Test
  void anApplicationThatConfiguresItsOwnEnvironmentGetsLaminasSourcesInTheirPlaces() {
    SpringApp.compile(
        box,
        Boot.V3.jars(),
        """
        package shop;
        import org.springframework.core.env.*;
        public class OwnStart extends org.springframework.boot.SpringApplication {
          OwnStart() { super(Main.class); }
          @Override protected void configureEnvironment(ConfigurableEnvironment environment, String[] arguments) {
            environment.getPropertySources().addFirst(new MapPropertySource("own", java.util.Map.of("shop.size", "own")));
          }
          public static void main(String[] arguments) throws Exception {
            Talk.context = new OwnStart().run(arguments);
            Talk.serve();
          }
        }
        """);
    box.write("appsettings.yaml", "shop: {size: file, title: file}");
    SpringApp app = SpringApp.run(box, "shop.OwnStart", Sandbox.agent(""));

    assertThat(app.value("@environment.getProperty('shop.title')")).isEqualTo("file");
    assertThat(app.value("@environment.getProperty('shop.size')")).isEqualTo("own");
    app.call("set", "shop.size", "override");
    assertThat(app.value("@environment.getProperty('shop.size')")).isEqualTo("override");
  }

  @Test
  void plainSpringContextsAreShownWithTheirConfigurersFilesAndEachWithItsName() {
    box.use(
            Boot.V4.jars().stream()
                .filter(jar -> !jar.getFileName().toString().startsWith("spring-boot"))
                .toList())
        .compile(
            SpringApp.TALK,
            """
            package shop;
            import org.springframework.beans.factory.annotation.Value;
            import org.springframework.context.annotation.*;
            import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
            import org.springframework.core.io.*;
            public class Plain {
              @Configuration @PropertySource("file:shop.properties") public static class Shop {
                @Value("${pool.size}") int size;
                @Bean static PropertySourcesPlaceholderConfigurer configurer() {
                  var configurer = new PropertySourcesPlaceholderConfigurer();
                  configurer.setLocations(new ClassPathResource("one.properties"), new FileSystemResource("two.properties"));
                  return configurer;
                }
              }
              @Configuration @PropertySource("classpath:billing.properties") public static class Billing {}
              static AnnotationConfigApplicationContext start(String name, Class<?> type) {
                var context = new AnnotationConfigApplicationContext();
                context.setId(name);
                context.register(type);
                context.refresh();
                return context;
              }
              public static AnnotationConfigApplicationContext billing;
              public static void main(String[] arguments) throws Exception {
                Talk.context = start("shop", Shop.class);
                billing = start("billing", Billing.class);
                Talk.serve();
              }
            }
            """);
    box.write("shop.properties", "title=Shop\nsame=1\n");
    box.write("classes/one.properties", "pool.size=1\npool.name=main\ntitle=shadowed\n");
    box.write("two.properties", "pool.size=2\n");
    box.write(
        "classes/billing.properties",
        "title=Billing\nsame=1\npin.password=CANARY\nlink=x${pin.password}\n");
    SpringApp app = SpringApp.run(box, "shop.Plain", Sandbox.agent(""));

    assertThat(SpringApp.rows(app.call("show", "", "", "")))
        .containsExactlyInAnyOrder(
            List.of("title", "Shop", "app: [shop] shop.properties"),
            List.of("title", "Billing", "app: [billing] classpath:billing.properties"),
            List.of("same", "1", "app: [shop] shop.properties"),
            List.of("pool:size", "2", "app: [shop] two.properties"),
            List.of("pool:name", "main", "app: [shop] classpath:one.properties"),
            List.of("pin:password", MASK, "app: [billing] classpath:billing.properties"),
            List.of("link", MASK, "app: [billing] classpath:billing.properties"));
    assertThat(SpringApp.verdicts(app.call("set", "pool.size", "9")))
        .containsExactly(
            "needs restart shop.Plain$Shop#size (no override reaches it, so edit the app's file)");
    box.write("shop.properties", "title=New\nsame=1\n");
    assertThat(app.attribute("SourceLines"))
        .containsPattern("shop.properties: changed on disk.*changes title");

    app.value("T(shop.Plain).billing.close()");
    assertThat(app.call("show", "", "", ""))
        .doesNotContain("Billing")
        .contains("app: shop.properties");
  }
}
