package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random changes to a real Boot app, with its beans compared to a model after each. */
class BeansModelIT {
  private static final int STEPS = 200;

  /** The setter keeps 13 although it throws, as Tomcat's does with a value that it refuses. */
  private static final String BEANS =
      SpringApp.HEAD
          + """
          @Component("mail") @ConfigurationProperties("mail") public class Mail {
            @Value("${shop.size}") int size;
            @Value("#{${shop.size} + ${shop.extra:0}}") int sum;
            int retries, batch = 25;
            public int getRetries() { return retries; }
            public void setRetries(int n) { retries = n; if (n == 13) throw new IllegalStateException("unlucky"); }
            public int getBatch() { return batch; } public void setBatch(int n) { batch = n; }
            public String all() { return size + " " + sum + " " + retries + " " + batch; }
          }
          """;

  private static final List<String> KEYS =
      List.of("shop.size", "shop.extra", "mail.retries", "mail.batch");

  @RegisterExtension final Sandbox box = new Sandbox();

  /** What the app would have without Lamina. */
  private final Map<String, Integer> own =
      new HashMap<>(Map.of("shop.size", 20, "shop.extra", 0, "mail.retries", 2, "mail.batch", 25));

  private final Map<String, Integer> overrides = new HashMap<>();

  /** The keys whose property the app has set since their override last changed. */
  private final Set<String> takenBack = new HashSet<>();

  private int valueOf(String key) {
    return takenBack.contains(key) ? own.get(key) : overrides.getOrDefault(key, own.get(key));
  }

  private String expected() {
    int size = valueOf("shop.size");
    return size
        + " "
        + (size + valueOf("shop.extra"))
        + " "
        + valueOf("mail.retries")
        + " "
        + valueOf("mail.batch");
  }

  private void override(String key, Integer value) {
    if (!Objects.equals(value == null ? overrides.remove(key) : overrides.put(key, value), value)) {
      takenBack.remove(key);
    }
  }

  @ParameterizedTest
  @MethodSource("dev.lamina.smoke.spring.Boot#ofThisRun")
  void beansFollowTheModel(Boot boot) {
    SpringApp.compile(box, boot.jars(), BEANS);
    box.write("application.yml", "shop.size: 20\nmail.retries: 2\n");
    SpringApp app = SpringApp.start(box, boot != Boot.V3 ? "beans=live" : "");
    Random random = new Random(boot.name().hashCode());

    for (int step = 0; step < STEPS; step++) {
      String key = KEYS.get(random.nextInt(KEYS.size()));
      int value = 14 + random.nextInt(12);
      int kind = random.nextInt(20);
      if (kind < 7) {
        assertThat(app.call("set", key, String.valueOf(value)))
            .contains(
                takenBack.contains(key) && overrides.get(key) == value
                    ? "needs restart"
                    : "applied");
        override(key, value);
      } else if (kind < 10) {
        app.call("unset", key);
        override(key, null);
      } else if (kind < 12) {
        app.refused("set", key, "x" + value);
      } else if (kind < 14) {
        app.refused(
            "setAll",
            "{\"shop.size\": %d, \"mail.batch\": %d, \"mail.retries\": 13}"
                .formatted(value, value));
      } else if (kind < 16) {
        app.call("setFor", key, String.valueOf(value + 100), "20ms");
        String name = key.replace('.', ':');
        Jvm.await().until(() -> !app.attribute("OverrideLines").replace('.', ':').contains(name));
        overrides.remove(key);
        takenBack.remove(key);
      } else if (kind < 19 && key.startsWith("mail.")) {
        // A write of the very value that Lamina has set can't be seen, so these are others.
        app.value(
            "@mail.set" + (key.endsWith("batch") ? "Batch(" : "Retries(") + (value + 50) + ")");
        own.put(key, value + 50);
        if (overrides.containsKey(key)) {
          takenBack.add(key);
        }
      } else if (kind == 19) {
        app.call("clear", "mail");
        List.of("mail.retries", "mail.batch").forEach(one -> override(one, null));
      }
      assertThat(app.value("@mail.all()"))
          .as("step %d, of kind %d, for %s", step, kind, key)
          .isEqualTo(expected());
    }

    app.call("clear", "");
    overrides.clear();
    assertThat(app.value("@mail.all()")).isEqualTo(expected());
    assertThat(app.attribute("Problems")).isEmpty();
  }
}
