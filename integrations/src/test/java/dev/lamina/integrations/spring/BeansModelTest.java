package dev.lamina.integrations.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.lamina.integrations.spring.BeanShape.Kind;
import dev.lamina.runtime.internal.readers.Verdict;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.core.env.PropertySource;

/**
 * Generated beans under random sets, expiries, edits, failures and writes of the app's own, with a
 * thread that writes to their maps. After each step the beans are compared with a model.
 */
class BeansModelTest {
  private static final int STEPS = 150;
  private static final String ENTRY = "/A-b";

  @TempDir Path folder;

  private final List<Part> parts = new ArrayList<>();
  private final Map<String, String> file = new TreeMap<>();
  private volatile boolean isSourceDown;
  private InProcessApp app;
  private Random random;
  private int values;

  static IntStream seeds() {
    return IntStream.range(0, Boolean.getBoolean("lamina.slow") ? 200 : 12);
  }

  /** One bean, and what it should hold. */
  private final class Part {
    final BeanShape shape;
    Object bean;
    String override;

    /** The object that must be back once the override ends, unless the file has a new value. */
    Object own;

    boolean hasUnseenEdit;
    String expected;
    boolean holdsAppsValue;

    /** What the app has put into a plain map, which from then on is not as Spring has bound it. */
    final List<String> put = new ArrayList<>();

    Part(BeanShape shape) {
      this.shape = shape;
    }

    void make() {
      bean = app.context.getBean(shape.prefix());
      expected = configured();
      own = slot();
      hasUnseenEdit = override != null;
    }

    String configured() {
      return override != null ? override : file.get(shape.key());
    }

    Object held() {
      return new DirectFieldAccessor(bean).getPropertyValue("held");
    }

    @SuppressWarnings("unchecked")
    Map<String, Object> map() {
      return (Map<String, Object>) held();
    }

    /** Returns the object that Lamina would replace. */
    Object slot() {
      return switch (shape.kind()) {
        case GENERIC -> new DirectFieldAccessor(held()).getPropertyValue("item");
        case OBJECT_IN_MAP -> new DirectFieldAccessor(map().get(ENTRY)).getPropertyValue("item");
        case CONCURRENT_ENTRY, CONCURRENT_NEW_ENTRY, LOCKED_ENTRY -> map().get(ENTRY);
        default -> held();
      };
    }

    Object value() {
      Object slot = slot();
      return slot instanceof List<?> list
          ? list.get(0)
          : slot instanceof Map<?, ?> map ? map.get(ENTRY) : slot;
    }

    boolean follows() {
      return bean != null && shape.kind().isWritable() && put.isEmpty();
    }

    void overridden(String value) {
      override = value;
      if (follows()) {
        expected = value;
        holdsAppsValue = false;
      }
      acceptWhatAChangedMapHolds();
    }

    /** Such a map keeps one override or another. What counts is what Lamina says of it. */
    void acceptWhatAChangedMapHolds() {
      if (!put.isEmpty()) {
        expected = (String) value();
      }
    }

    /** Checks that the undo is exact. */
    void released() {
      boolean wasOverridden = override != null;
      override = null;
      acceptWhatAChangedMapHolds();
      if (!wasOverridden || !follows()) {
        return;
      } else if (hasUnseenEdit) {
        tookTheFilesValue();
      } else {
        assertThat(slot()).as("the very same object in %s", shape).isSameAs(own);
        expected = (String) value();
        holdsAppsValue = !Objects.equals(expected, configured());
      }
    }

    void tookTheFilesValue() {
      expected = configured();
      own = slot();
      hasUnseenEdit = false;
      holdsAppsValue = false;
    }

    void appWrites(String value) {
      switch (shape.kind()) {
        case PLAIN_NEW_ENTRY -> {
          map().put(value, value);
          put.add(value);
          return;
        }
        case LIST, CONSTRUCTOR, ADJUSTED -> {
          return;
        }
        case GENERIC -> new DirectFieldAccessor(held()).setPropertyValue("item", value);
        case OBJECT_IN_MAP ->
            new DirectFieldAccessor(map().get(ENTRY)).setPropertyValue("item", value);
        case CONCURRENT_ENTRY, CONCURRENT_NEW_ENTRY, LOCKED_ENTRY -> map().put(ENTRY, value);
        default -> new DirectFieldAccessor(bean).setPropertyValue("held", value);
      }
      own = value;
      expected = value;
      holdsAppsValue = true;
    }

    /** An override that can't be taken out of a map without losing the app's entries. */
    boolean isStuck() {
      return bean != null && !put.isEmpty() && override == null && expected != null;
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void beansFollowTheModel(int seed) throws Exception {
    random = new Random(seed);
    try (URLClassLoader loader = generate();
        InProcessApp started = start(loader)) {
      List<Map<String, Object>> shared =
          parts.stream().filter(part -> part.shape.kind().isForThreads()).map(Part::map).toList();
      AtomicBoolean isOver = new AtomicBoolean();
      FutureTask<Integer> writer = new FutureTask<>(() -> keepPutting(isOver));
      new Thread(writer).start();
      try {
        for (int step = 0; step < STEPS; step++) {
          Part part = parts.get(random.nextInt(parts.size()));
          String what = "step " + step + ", " + takeStep(part) + " " + part.shape;
          parts.stream()
              .filter(one -> one.bean != null)
              .forEach(
                  one ->
                      assertThat(one.value())
                          .as("%s after %s", one.shape, what)
                          .isEqualTo(one.expected));
          assertThat(started.problems())
              .as(what)
              .hasSize((int) parts.stream().filter(Part::isStuck).count());
          checkVerdicts(part, what);
        }
      } finally {
        isOver.set(true);
      }
      List<String> puts = IntStream.range(0, writer.get()).mapToObj(i -> "own" + i).toList();
      assertThat(puts).isNotEmpty();
      assertThat(parts.stream().filter(part -> part.shape.kind().isForThreads()).map(Part::map))
          .zipSatisfy(
              shared,
              (now, first) -> assertThat(now == first && now.keySet().containsAll(puts)).isTrue());
      parts.stream()
          .filter(part -> !part.put.isEmpty())
          .forEach(part -> assertThat(part.map().keySet()).containsAll(part.put));
    }
  }

  private int keepPutting(AtomicBoolean isOver) {
    int puts = 0;
    do {
      for (Part part : parts) {
        if (part.shape.kind().isForThreads()) {
          part.map().put("own" + puts, "x");
        }
      }
      puts++;
      LockSupport.parkNanos(200_000);
    } while (!isOver.get());
    return puts;
  }

  private URLClassLoader generate() throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
    for (int i = 0; i < 16; i++) {
      BeanShape shape =
          BeanShape.draw(
              i,
              i == 0
                  ? Kind.CONCURRENT_ENTRY
                  : List.of(Kind.values()).get(random.nextInt(Kind.values().length)),
              random);
      parts.add(new Part(shape));
      Path source = Files.createDirectories(folder.resolve(shape.prefix())).resolve("Bean.java");
      arguments.add(Files.writeString(source, shape.source()).toString());
      if (shape.kind().isInTheFile()) {
        file.put(shape.key(), newValue());
      }
      if (shape.key().endsWith("]")) {
        file.put(shape.prefix() + ".held[/ab]", "sibling");
      }
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
  }

  private InProcessApp start(ClassLoader loader) throws ClassNotFoundException {
    List<Class<?>> classes = new ArrayList<>();
    for (Part part : parts) {
      classes.add(loader.loadClass(part.shape.prefix() + ".Bean"));
    }
    app = new InProcessApp(folder, file);
    app.context
        .getEnvironment()
        .getPropertySources()
        .addFirst(
            new PropertySource<Object>("database") {
              @Override
              public Object getProperty(String name) {
                if (isSourceDown) {
                  throw new IllegalStateException("it is down");
                }
                return null;
              }
            });
    app.start(classes.toArray(Class<?>[]::new));
    parts.stream().filter(part -> !part.shape.isLazy()).forEach(Part::make);
    return app;
  }

  private String newValue() {
    return "v" + values++;
  }

  private String takeStep(Part part) {
    String key = part.shape.key();
    String value = newValue();
    int choice = random.nextInt(20);
    if (part.bean == null && choice % 3 == 0) {
      part.make();
      return "make";
    } else if (choice < 6) {
      app.set(key, value);
      part.overridden(value);
      return "set";
    } else if (choice < 10) {
      app.unset(key);
      part.released();
      return "unset";
    } else if (choice < 12) {
      app.setFor(key, value, Duration.ofSeconds(1));
      part.overridden(value);
      app.letPass(Duration.ofSeconds(2));
      part.released();
      return "expiry";
    } else if (choice < 14 && part.shape.kind().isInTheFile()) {
      file.put(key, value);
      app.edit(file);
      part.hasUnseenEdit = true;
      if (part.override == null && part.follows()) {
        part.tookTheFilesValue();
      }
      return "edit";
    } else if (choice < 17 && part.bean != null) {
      part.appWrites(value);
      return "write by the app";
    }
    fail(part, value);
    return "failure";
  }

  /** While setters or a source fail, a change is refused whole, and an override still ends. */
  private void fail(Part part, String value) {
    Part failing =
        parts.stream()
            .filter(one -> one.bean != null && one.shape.kind() == Kind.FAILING_SETTER)
            .findFirst()
            .orElse(null);
    Object slot = part.bean == null ? null : part.slot();
    Map<String, String> change = new LinkedHashMap<>(Map.of(part.shape.key(), value));
    isSourceDown = failing == null || random.nextBoolean();
    try {
      if (!isSourceDown) {
        System.setProperty("shapes.fail", "true");
        change.put(failing.shape.key(), value);
      }
      assertThatIllegalArgumentException().isThrownBy(() -> app.setAll(change));
      assertThat(part.bean == null ? null : part.slot())
          .as("after a refusal, %s", part.shape)
          .isSameAs(slot);
      app.unset(part.shape.key());
      app.letPass(Duration.ofSeconds(5));
      if (part.bean != null
          && part.shape.kind().isWritable()
          && part.override != null
          && part.override.equals(part.value())) {
        assertThat(app.problems()).as("the override in %s", part.shape).isNotEmpty();
      }
    } finally {
      isSourceDown = false;
      System.clearProperty("shapes.fail");
    }
    app.letPass(Duration.ofSeconds(3));
    part.released();
  }

  private void checkVerdicts(Part part, String what) {
    List<Verdict> verdicts = app.verdicts(part.shape.key());
    boolean isApplied = verdicts.stream().anyMatch(one -> one.kind() == Verdict.Kind.APPLIED);
    boolean works =
        part.bean != null
            && part.shape.isReadWhileRunning()
            && Objects.equals(part.expected, part.configured());
    if (isApplied && part.configured() != null) {
      assertThat(works).as("%s after %s", verdicts, what).isTrue();
      assertThat(verdicts.stream().anyMatch(one -> one.kind() == Verdict.Kind.NEEDS_RESTART))
          .as("%s after %s", verdicts, what)
          .isEqualTo(part.shape.isReadAtStart());
    } else if (works && part.follows() && !part.holdsAppsValue) {
      assertThat(isApplied).as("%s after %s", verdicts, what).isTrue();
    }
  }
}
