package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Which beans take a change, which refuse it, and which are left alone. */
class SpringBeansIT {
  private static final String BEANS =
      SpringApp.HEAD
          + """
          import jakarta.validation.constraints.*;
          import java.time.temporal.ChronoUnit;
          import org.springframework.aop.framework.ProxyFactory;
          import org.springframework.boot.convert.DurationUnit;
          import org.springframework.core.convert.converter.Converter;
          import org.springframework.validation.annotation.Validated;
          @Configuration(proxyBeanMethods = false) @EnableConfigurationProperties(Beans.Index.class)
          public class Beans {
            public static class Catalog {
              @Value("${shop.size}") private int size;
              @Value("#{${shop.size} * 2}") private int twice;
              @Value("${shop.greeting}") private String greeting;
              @Value("${shop.tags:a,b}") private List<String> tags;
              @Value("${shop.name}") private String shouted;
              @Value("${shop.name}-${random.uuid}") private String id;
              private long millis;
              @Value("${shop.seconds:1}") void setSeconds(int seconds) { millis = seconds * 1000L; }
              @jakarta.annotation.PostConstruct void shout() { shouted = shouted.toUpperCase(); }
              public String all() { return size + " " + twice + " " + greeting + " " + tags + " " + millis; }
              public String own() { return shouted + id; }
            }
            @Bean Catalog catalog() { return new Catalog(); }
            @Bean static org.springframework.beans.factory.config.BeanPostProcessor proxies() {
              return new org.springframework.beans.factory.config.BeanPostProcessor() {
                public Object postProcessAfterInitialization(Object bean, String name) {
                  return bean instanceof Catalog ? new ProxyFactory(bean).getProxy() : bean;
                }
              };
            }
            public record Colour(String name, int shade) {}
            @Component @ConfigurationPropertiesBinding public static class Colours implements Converter<String, Colour> {
              public Colour convert(String text) { return new Colour(text.toUpperCase(), 1); }
            }
            public static class Retry {
              @Min(1) int times = 3;
              public int getTimes() { return times; } public void setTimes(int n) { times = n; }
            }
            public record Server(String host, int port) {}
            @Component("mail") @ConfigurationProperties("mail") @Validated public static class Mail {
              public int writes;
              int least = 1, most = 5;
              @DurationUnit(ChronoUnit.SECONDS) Duration timeout = Duration.ofSeconds(2);
              @jakarta.validation.Valid final Retry retry = new Retry();
              final List<String> copies = new ArrayList<>();
              Map<String, Integer> limits = new TreeMap<>();
              List<Server> servers; Colour colour; String password;
              @AssertTrue public boolean isOrdered() { return least <= most; }
              public int getLeast() { return least; } public void setLeast(int n) { least = n; writes++; }
              public int span() { return most - least; }
              public int getMost() { return most; } public void setMost(int n) { most = n; writes++; }
              public Duration getTimeout() { return timeout; } public void setTimeout(Duration d) { timeout = d; }
              public Retry getRetry() { return retry; }
              public List<String> getCopies() { return copies; }
              public Map<String, Integer> getLimits() { return limits; } public void setLimits(Map<String, Integer> m) { limits = m; }
              public List<Server> getServers() { return servers; } public void setServers(List<Server> l) { servers = l; }
              public Colour getColour() { return colour; } public void setColour(Colour c) { colour = Objects.requireNonNull(c); }
              public String getPassword() { return password; }
              public void setPassword(String s) { if (s.contains("bad")) throw new IllegalArgumentException(s + " after " + password); password = s; }
              public String all() { return timeout + " " + retry.times + " " + limits + " " + servers + " " + colour + " " + copies; }
            }
            @ConfigurationProperties("index") @Validated public record Index(@Max(9) int depth) {}
            @Component("client") @ConfigurationProperties("client") public static class Client {
              int port; public int getPort() { return port; } public void setPort(int n) { port = n; }
            }
            @Bean StringBuilder address(Client client) { return new StringBuilder("h:" + client.port); }
            @Component("cart") @Scope("prototype") public static class Cart { @Value("#{${cart.size:1} + 1}") public int size; }
          }
          """;

  private static final String FILE =
      """
      shop: {size: 20, name: shop, greeting: 'hello ${shop.name}'}
      mail:
        password: CANARY1
        copies: [a]
        limits: {Gold: 7}
        servers: [{host: a, port: 1}, {host: b, port: 2}]
      index.depth: 3
      client.port: 80
      """;

  private static final String CATALOG = "20 40 hello shop [a, b] 1000";
  private static final String MAIL =
      "PT2S 3 {Gold=7} [Server[host=a, port=1], Server[host=b, port=2]] null [a]";

  @RegisterExtension final Sandbox box = new Sandbox();

  private void build(Boot boot) {
    SpringApp.compile(box, boot.jarsWithValidation(), boot.source(BEANS));
    box.write("application.yml", FILE);
  }

  private static List<String> verdictsOf(SpringApp app, String key, String value) {
    return SpringApp.verdicts(app.call("set", key, value)).stream()
        .map(line -> line.replace("shop.Beans$", "").replaceFirst(" \\(.*", ""))
        .toList();
  }

  @ParameterizedTest
  @EnumSource
  void overridesReachBeansAndBadOnesChangeNothing(Boot boot) {
    build(boot);
    SpringApp app = SpringApp.start(box, "");
    String own = app.value("@catalog.own()");

    assertThat(verdictsOf(app, "shop.size", "50"))
        .containsExactly("applied Catalog#size", "applied Catalog#twice");
    assertThat(verdictsOf(app, "shop.name", "sale"))
        .containsExactly(
            "applied Catalog#greeting",
            "needs restart Catalog#shouted",
            "needs restart Catalog#id");
    assertThat(verdictsOf(app, "shop.seconds", "3")).containsExactly("applied Catalog#setSeconds");
    app.call("set", "shop.tags", "x,y,z");
    assertThat(app.value("@catalog.all()")).isEqualTo("50 100 hello sale [x, y, z] 3000");
    assertThat(app.value("@catalog.own()")).isEqualTo(own);

    assertThat(verdictsOf(app, "mail.retry.times", "4"))
        .containsExactly("applied Mail#retry.times");
    assertThat(verdictsOf(app, "mail.copies", "x,y")).containsExactly("needs restart Mail#copies");
    assertThat(verdictsOf(app, "client.port", "81"))
        .containsExactly("needs restart shop.Beans#address");
    assertThat(verdictsOf(app, "index.depth", "4")).containsExactly("needs restart Index#depth");
    app.call(
        "setAll",
        """
        {"mail": {"timeout": "9", "limits.gold": 8, "colour": "red", "servers": [{"host": "c", "port": 3}]}}""");
    String changed = "PT9S 4 {Gold=8} [Server[host=c, port=3]] Colour[name=RED, shade=1] [a]";
    assertThat(app.value("@mail.all()")).isEqualTo(changed);
    assertThat(app.value("@mail.writes + ' ' + @client.port")).isEqualTo("0 81");

    assertThat(app.refused("set", "shop.seconds", "many"))
        .contains("shop.seconds: shop.Beans$Catalog#setSeconds can't take it as int");
    assertThat(app.refused("set", "mail.least", "6")).contains("breaks a constraint", "ordered");
    assertThat(app.refused("set", "mail.retry.times", "0")).contains("times must be greater");
    assertThat(app.refused("set", "index.depth", "10")).contains("depth must be less");
    assertThat(app.refused("set", "cart.size", "1 1")).contains("Cart#size");
    assertThat(app.value("@mail.writes")).as("no setter has seen a refused value").isEqualTo("0");
    assertThat(
            app.refused(
                "setAll",
                """
        {"shop.size": 60, "mail.timeout": "1m", "mail.password": "bad-CANARY2"}"""))
        .contains("Mail#password refused it")
        .doesNotContain("CANARY");
    assertThat(app.value("@catalog.all()")).startsWith("50 100");
    assertThat(app.value("@mail.all() + @mail.password")).isEqualTo(changed + "CANARY1");
    app.call("setAll", "{\"mail.least\": 7, \"mail.most\": 8}");

    assertThat(verdictsOf(app, "mail.limits[a.B/c]", "1")).containsExactly("applied Mail#limits");
    assertThat(app.value("@mail.limits")).isEqualTo("{Gold=8, a.B/c=1}");
    app.refused("set", "mail.limits[x.y]", "many");

    app.call("clear", "");
    assertThat(app.value("@catalog.all()")).isEqualTo(CATALOG);
    assertThat(app.value("@mail.all() + @mail.least + @mail.most")).isEqualTo(MAIL + "15");
    assertThat(app.refused("set", "mail.servers[0].port", "5")).contains("one item of a list");
    assertThat(app.attribute("Problems") + app.attribute("HistoryLines") + app.jvm.stderr())
        .doesNotContain("CANARY", "report");
  }

  @ParameterizedTest
  @EnumSource
  void anOverrideNeverRunsAsCode(Boot boot) {
    build(boot);
    SpringApp app = SpringApp.start(box, boot == Boot.V3 ? "beans=off" : "");
    String call = "T(System).setProperty('ran','yes').length()";

    for (String key : List.of("shop.name", "shop.size", "cart.size", "mail.colour")) {
      assertThat(app.refused("set", key, "#{" + call + "}")).contains("give plain text");
      assertThat(app.refused("set", key, "${mail.password}")).contains("give plain text");
    }
    assertThat(app.refused("set", "shop.size", call)).contains("SpEL expression");
    assertThat(app.refused("set", "cart.size", call)).contains("SpEL expression");
    assertThat(app.refused("set", "cart.size", "mail.most")).contains("would name a bean");
    assertThat(app.call("set", "no.bean.yet", "#{" + call + "}"))
        .contains("Spring does not get this override");

    assertThat(app.property("no.bean.yet")).isEqualTo("null");
    assertThat(app.value("@cart.size + ' ' + T(System).getProperty('ran')")).isEqualTo("2 null");
  }

  @ParameterizedTest
  @MethodSource("dev.lamina.smoke.spring.Boot#ofThisRun")
  void withBeansLiveAnEditOfSpringsFileIsOneTransaction(Boot boot) {
    build(boot);
    SpringApp app = SpringApp.start(box, "beans=live");

    box.write(
        "application.yml",
        FILE.replace("20", "21").replace("{Gold: 7}", "{Silver: 3}") + "mail.timeout: 4s\n");
    app.awaitValue("@catalog.all()", CATALOG.replace("20 40", "21 42"));
    assertThat(app.value("@mail.all()")).startsWith("PT4S 3 {Silver=3}");

    box.write("application.yml", FILE.replace("20", "22").replace("depth: 3", "depth: 10"));
    app.awaitAttribute("Problems", "application.yml:7: index.depth: it breaks a constraint");
    box.write("application.yml", "shop: [CANARY2\nmail: 1");
    app.awaitAttribute("Problems", "application.yml:2: Spring's loader refuses it");
    assertThat(app.property("shop.size") + " " + app.value("@catalog.all()")).startsWith("21 21");
    assertThat(app.attribute("SourceLines")).contains("changed on disk");

    app.call("set", "shop.size", "30");
    box.write(
        "application.yml",
        FILE.replace("20", "23").replace("client.port: 80", "").replace("password: CANARY1", ""));
    Jvm.await().until(() -> app.attribute("Healthy").equals("true"));
    assertThat(app.value("@catalog.all()")).startsWith("30 60");
    app.call("unset", "shop.size");
    assertThat(app.value("@catalog.all()")).startsWith("23 46");
    assertThat(app.value("@mail.all()")).as("the class's default is back").isEqualTo(MAIL);
    assertThat(app.call("explain", "mail.password"))
        .contains("needs restart", "default is not known");
    assertThat(app.jvm.stderr()).doesNotContain("CANARY");
  }

  @Test
  void aSetterThatConvertsOrIgnoresItsValueAndAMissingPartAreUndoneExactly() {
    SpringApp.compile(
        box,
        Boot.V3.jars(),
        SpringApp.HEAD
            + """
            @Component("odd") @ConfigurationProperties("odd") public class Odd {
              public static class Part { String url; public String getUrl() { return url; } public void setUrl(String s) { url = s; } }
              long millis; int limit = 9; String path; Part backup;
              public long getSeconds() { return millis; } public void setSeconds(long seconds) { millis = seconds * 1000; }
              public String getPath() { return path; } public void setPath(String text) { path = text + "/"; }
              public Part getBackup() { return backup; } public void setBackup(Part part) { backup = part; }
              @Value("${maybe:#{null}}") void setMaybe(Integer given) { if (given != null) limit = given; }
              public String all() { return millis + " " + limit + " " + path + " " + (backup == null ? "none" : backup.url); }
            }
            """);
    box.write("application.yml", "odd: {seconds: 2, path: /a}");
    SpringApp app = SpringApp.start(box, "");

    for (String value : List.of("7", "8")) {
      for (String key : List.of("odd.seconds", "odd.path", "odd.backup.url", "maybe")) {
        assertThat(app.call("set", key, "5")).contains("applied");
        assertThat(app.call("set", key, value)).contains("applied").doesNotContain("needs restart");
      }
      assertThat(app.value("@odd.all()")).isEqualTo("N000 N N/ N".replace("N", value));
      app.call("clear", "");
      assertThat(app.value("@odd.all()")).isEqualTo("2000 9 /a/ none");
    }
  }

  @Test
  void byDefaultAnEditWaitsForARestartAndAnOverrideOfTheSameValueDoesNot() {
    build(Boot.V3);
    box.write("appsettings.yaml", "mail.most: 6");
    SpringApp app = SpringApp.start(box, "");

    box.write("appsettings.yaml", "mail.most: 7\nshop.size: 21");
    app.awaitValue("environment.getProperty('mail.most')", "7");
    assertThat(app.call("explain", "mail.most")).contains("needs restart", "beans=live");
    assertThat(app.value("@mail.most")).isEqualTo("6");

    assertThat(verdictsOf(app, "mail.most", "7"))
        .containsExactly("applied Mail#most", "next read shop.Talk#answer");
    app.call("set", "shop.size", "5");
    assertThat(app.value("@mail.most + ' ' + @catalog.all()")).startsWith("7 5 10");
    app.call("clear", "");
    assertThat(app.value("@mail.most + ' ' + @catalog.all()")).isEqualTo("6 " + CATALOG);
  }

  @Test
  void aBeanThatWasMadeUnderAPersistedOverrideGetsOnlyWhatASourceHas() {
    build(Boot.V4);
    SpringApp first = SpringApp.start(box, "state=state");
    first.call("persist", "mail.most", "9");
    first.call("persist", "shop.size", "9");
    first.jvm.kill();
    SpringApp app = SpringApp.start(box, "state=state");

    app.call("set", "mail.most", "8");
    assertThat(app.call("unset", "mail.most")).contains("needs restart", "default is not known");
    assertThat(app.call("unset", "shop.size")).contains("applied").doesNotContain("needs restart");
    assertThat(app.value("@catalog.all()")).isEqualTo(CATALOG);
  }

  @ParameterizedTest
  @MethodSource("dev.lamina.smoke.spring.Boot#ofThisRun")
  void overridesWorkAfterAttachAndAClosedContextIsCollected(Boot boot) {
    build(boot);
    box.compile(
        """
        package shop;
        public class Closing {
          static java.lang.ref.WeakReference<Object> context, bean;
          public static void close() {
            context = new java.lang.ref.WeakReference<>(Talk.context);
            bean = new java.lang.ref.WeakReference<>(Talk.context.getBean("mail"));
            Talk.context.close();
            Talk.context = null;
          }
          public static boolean isGone() { System.gc(); return context.refersTo(null) && bean.refersTo(null); }
        }
        """);
    SpringApp app = SpringApp.run(box, "shop.Main", "-XX:SoftRefLRUPolicyMSPerMB=0");
    app.attach();

    app.call("setAll", "{\"shop.size\": 50, \"mail.most\": 9}");
    assertThat(app.value("@mail.most + ' ' + @catalog.all()")).startsWith("9 50 100");
    assertThat(app.call("unset", "shop.size"))
        .contains("reads from before the attach are not known");
    assertThat(app.value("@catalog.all()")).isEqualTo(CATALOG);

    app.value("T(shop.Closing).close()");
    app.awaitValue("T(shop.Closing).isGone()", "true");
    app.call("set", "shop.size", "many");
    assertThat(app.attribute("BindingLines")).doesNotContain("beans");
  }
}
