package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The rules for changing beans, on beans that make them hard to keep. */
class SpringRulesIT {
  private static final String BEANS =
      SpringApp.HEAD
          + """
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      import org.springframework.core.env.*;
      @Configuration(proxyBeanMethods = false)
      public class Beans {
        public static final AtomicInteger MADE = new AtomicInteger(), ASKED = new AtomicInteger();
        public static class Report { public Report(String file) { MADE.incrementAndGet(); } }
        public static class Range<T> {
          T most;
          public T getMost() { return most; } public void setMost(T value) { most = value; }
        }
        @Component("shop") @ConfigurationProperties("shop") public static class Shop {
          @Value("${shop.report}") Report report;
          @Value("https://${shop.host}/${hook.path}") java.net.URI hook;
          final Range<Duration> delay = new Range<>();
          final Map<String, Integer> codes = new HashMap<>();
          public volatile boolean isStuck;
          public ClassLoader loader;
          int level;
          public Range<Duration> getDelay() { return delay; }
          public Map<String, Integer> getCodes() { return codes; }
          public int getLevel() { return level; }
          public void setLevel(int value) {
            if (isStuck) throw new IllegalStateException("not now");
            loader = Thread.currentThread().getContextClassLoader();
            level = value;
          }
          public String all() { return delay.getMost().toMillis() + " " + new TreeMap<>(codes) + " " + level; }
        }
        @Component("late") @Lazy public static class Late {
          @Value("${late.size:1}") public int size;
          Late() { MADE.incrementAndGet(); }
        }
        @Bean static org.springframework.beans.factory.config.BeanFactoryPostProcessor remote(ConfigurableEnvironment environment) {
          return any -> environment.getPropertySources().addLast(new org.springframework.core.env.PropertySource<Object>("remote") {
            public Object getProperty(String name) { ASKED.incrementAndGet(); return null; }
          });
        }
        @Component("copier") public static class Copier implements org.springframework.boot.CommandLineRunner {
          @Autowired Environment environment;
          @Value("${copier.both:1}") int both;
          @Value("${copier.once:1}") int once;
          @Value("${copier.idle:1}") public int idle;
          int copy;
          public void run(String... arguments) { copy = both + once + environment.getProperty("copier.asked", "").length(); }
          public int twice() { return both * 2; }
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private SpringApp start(Boot boot) {
    SpringApp.compile(box, boot.jars(), BEANS);
    box.write("appsettings.yaml", "logging.level.shop: INFO");
    box.write("tree/hook/path", "CANARY");
    box.write(
        "application.yml",
        """
        spring.config.import: configtree:tree/
        shop:
          report: out.txt
          host: a
          level: 1
          delay.most: 2s
          codes: {'[a-b]': 1, '[ab]': 2, '[AB]': 3}
        """);
    return SpringApp.start(box, "");
  }

  private static List<String> verdictsOf(SpringApp app, String key) {
    return SpringApp.verdicts(app.call("set", key, "7")).stream()
        .map(line -> line.replace("shop.Beans$", "").replaceFirst(" \\(.*", ""))
        .toList();
  }

  @ParameterizedTest
  @EnumSource
  void slotsAreFoundReadAndPutBack(Boot boot) {
    SpringApp app = start(boot);
    String before = app.value("@shop.all()");
    String counts = "T(shop.Beans).MADE + ' ' + T(shop.Beans).ASKED";

    String asked = app.value(counts);
    box.write("appsettings.yaml", "logging.level.shop: TRACE");
    app.awaitValue("T(org.slf4j.LoggerFactory).getLogger('shop').traceEnabled", "true");
    assertThat(app.value(counts)).as("nobody has looked").isEqualTo(asked);
    app.shown();
    app.call("showUnread", "", "");
    List.of("shop.report", "late.size").forEach(key -> app.call("explain", key));
    assertThat(app.refused("set", "late.size", "many")).contains("Late#size");
    assertThat(app.value(counts)).as("only the start has made an object").startsWith("1 ");

    app.call("set", "shop.delay.most", "3s");
    app.call("set", "shop.codes[a-b]", "9");
    assertThat(app.value("@shop.all()")).isEqualTo("3000 {AB=3, a-b=9, ab=2} 1");
    assertThat(app.refused("set", "shop.delay.most", "soon")).contains("Duration");
    assertThat(app.refused("set", "shop.host", "a[b")).doesNotContain("CANARY");

    assertThat(verdictsOf(app, "copier.both"))
        .containsExactly("applied Copier#both", "needs restart Copier#run");
    assertThat(verdictsOf(app, "copier.once")).containsExactly("needs restart Copier#run");
    assertThat(verdictsOf(app, "copier.asked")).containsExactly("needs restart Copier#run");
    assertThat(verdictsOf(app, "copier.idle")).containsExactly("unread Copier#idle");
    assertThat(app.value("@copier.idle")).isEqualTo("7");
    app.refused("requireLiveReader", "copier.idle");

    app.call("set", "shop.level", "5");
    assertThat(app.value("@shop.loader == beanFactory.beanClassLoader")).isEqualTo("true");
    app.value("@shop.isStuck = true");
    app.call("clear", "");
    assertThat(app.attribute("Healthy")).isEqualTo("false");
    assertThat(app.attribute("Problems")).contains("Shop#level still holds a value that has ended");
    assertThat(app.value("@shop.all()")).isEqualTo(before.replaceFirst("1$", "5"));
    app.value("@shop.isStuck = false");
    app.awaitValue("@shop.all()", before);
    app.awaitAttribute("Healthy", "true");
    assertThat(app.jvm.stderr()).doesNotContain("CANARY");
  }

  @Test
  void aChangeDuringTheStartReachesTheBeansThatItHasPassedBy() {
    SpringApp.compile(
        box,
        Boot.V3.jars(),
        SpringApp.HEAD
            + """
        @Component("early") public class Early {
          @Value("${shop.size}") public int size;
          @jakarta.annotation.PostConstruct void operate() throws Exception {
            Talk.answer(new String[] {"set", "shop.size", "2"});
          }
        }
        """);
    box.write("application.properties", "shop.size=1");
    SpringApp app = SpringApp.start(box, "");
    app.awaitValue("@early.size", "2");
    app.call("unset", "shop.size");
    assertThat(app.value("@early.size")).isEqualTo("1");
  }
}
