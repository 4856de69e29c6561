package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.guest.Libraries;
import jakarta.validation.constraints.Min;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code lamina-junit} under JUnit's own launcher, and the manual's pages that use it. */
class JunitIT {
  private static final String TESTS =
      """
      import static org.junit.jupiter.api.Assertions.*;
      import dev.lamina.*;
      import dev.lamina.junit.WithSettings;
      import java.util.*;
      import java.util.concurrent.*;
      import org.junit.jupiter.api.*;

      class Cart {
        record Db(String host, int port) {}
        @Setting("size") int size = 1;
        @Setting("db") Db db;
        @Setting("size") final int once;
        @Setting(value = "size", reload = false) static int atStart = 1;
        final int seen = size;
        Cart() { once = 1; }
      }

      class Open {
        @Setting("size") static int size = 1;
        @Setting("size") @Default("1") static Live<Integer> live;
        static volatile int heard;
        static { live.follow(now -> { for (long end = System.nanoTime() + 20_000_000; System.nanoTime() < end; ) {} heard = now; }); }
        @Setting("name") String name = "own";
        @Setting("tags") static List<String> tags = List.of();
        @Setting("size") int inInstance = 1;
      }

      @WithSettings({"db:host=a", "size=2", "tags:0=a", "tags:1=b"})
      abstract class Base {}

      @WithSettings("size=3")
      class LayersTest extends Base {
        final Cart cart = new Cart();
        @BeforeAll static void classValues() { assertEquals(3, Open.size); }
        void assertSize(int size) {
          assertEquals(List.of(size, size, size, size, size), List.of(cart.size, cart.seen, cart.once, Cart.atStart, Open.heard));
        }
        @Test @WithSettings("db:port=1") void ofTheClass() { assertSize(3); assertEquals(List.of("a", "b"), Open.tags); }
        @Test @Disabled @WithSettings({"db:port=9", "size=9"}) void skipped() {}
        @RepeatedTest(2) @WithSettings({"db:port=2", "size = 4", "tags=z"}) void ofTheMethod() {
          assertEquals(List.of("z"), Open.tags);
          assertSize(4);
          assertEquals(new Cart.Db("a", 2), cart.db);
          Lamina.config().overrides().set("size", "5");
        }
        @Nested @WithSettings({"db:port=3", "size=6"}) class Inner {
          @Test void ofTheInnerClass() { assertSize(6); }
          @Test @WithSettings("size=7") void ofItsMethod() { assertSize(7); }
        }
      }

      @WithSettings("tags=y")
      class WholeListTest extends Base {
        @Test @WithSettings("db:port=1") void beatsTheItemsOfTheSuperclass() { assertEquals(List.of("y"), Open.tags); }
      }

      class RequiredTest {
        @Setting("fromFile") int own;
        @RepeatedTest(2) @WithSettings({"db:host=b", "db:port=1"}) void given() { assertEquals("b", new Cart().db.host()); }
        @Test void inTheTestClass() { assertEquals(8, own); }
        @AfterAll static void takenBack() {
          assertEquals(Optional.empty(), Lamina.config().find("db:host"));
          assertEquals(1, Cart.atStart);
          assertThrows(ConfigException.class, Cart::new);
          assertEquals(List.of(), Lamina.config().problems());
        }
      }

      abstract class Bystander {
        @RepeatedTest(30) void seesNoValuesOfOthers() {
          for (int i = 0; i < 20_000; i++) { assertEquals(1, Open.size); }
        }
      }
      class FirstBystanderTest extends Bystander {}
      class SecondBystanderTest extends Bystander {}

      class InjectTest {
        @Test @WithSettings({"name=agent", "size=2"}) void keepsTheValuesOfAnotherConfig() {
          Open filled = Lamina.config().section("other").inject(new Open());
          Open followed = Lamina.config().inject(new Open());
          Lamina.config().overrides().setAll(Map.of("name", "later", "size", "3"));
          assertEquals(List.of("own", 5), List.of(filled.name, filled.inInstance));
          assertEquals(List.of("later", 3), List.of(followed.name, followed.inInstance));
        }
      }
      """;

  private static final String FAILING =
      """
      import dev.lamina.*;
      import dev.lamina.junit.WithSettings;
      import org.junit.jupiter.api.*;

      @TestMethodOrder(MethodOrderer.MethodName.class)
      class FailingTest {
        static class Late { @Setting("size") static int size = 1; }
        static class Constant { @Setting("name") static final String NAME = String.valueOf("a"); }
        @Test @WithSettings("size=few") void a() { System.out.println(Late.size + Constant.NAME); }
        @Test @WithSettings("size=many") void b() {}
        @Test @WithSettings("name=b") void c() {}
        @Test @WithSettings("size") void d() {}
        @Test @WithSettings("size=2") void e() { Assertions.assertEquals(2, Late.size); }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();
  private Path launcher;

  private void use(String junit) throws IOException {
    launcher = Libraries.of(junit).get(0);
    try (Stream<Path> built = Files.list(Sandbox.ROOT.resolve("junit/target"))) {
      box.use(
          built
              .filter(file -> file.toString().matches(".*lamina-junit-[\\d.]+(-SNAPSHOT)?\\.jar"))
              .toList());
    }
    box.use(List.of(launcher, Sandbox.JAR, Sandbox.jarOf(Min.class)))
        .use(Libraries.of("byte-buddy-agent"));
  }

  private Jvm runTests(String... flags) {
    List<String> command = new ArrayList<>(List.of(flags));
    command.addAll(List.of("-cp", box.classPath(), "org.junit.platform.console.ConsoleLauncher"));
    command.addAll(
        List.of("execute", "--scan-classpath", "--details=summary", "--disable-ansi-colors"));
    return box.tool("java", command).finish();
  }

  private static void assertPassed(int tests, Jvm run) {
    assertThat(run.exitCode()).as("%s", run).isZero();
    assertThat(run.stdout()).contains(" " + tests + " tests successful");
  }

  @ParameterizedTest
  @ValueSource(strings = {"junit5", "junit6"})
  void eachTestSeesItsOwnValuesInAParallelRun(String junit) throws IOException {
    use(junit);
    box.compile(TESTS)
        .write("classes/appsettings.json", "{\"fromFile\": 8, \"other\": {\"size\": 5}}");
    box.write(
        "classes/junit-platform.properties",
        """
        junit.jupiter.execution.parallel.enabled=true
        junit.jupiter.execution.parallel.mode.default=concurrent
        junit.jupiter.execution.parallel.config.strategy=fixed
        junit.jupiter.execution.parallel.config.fixed.parallelism=4
        """);

    assertPassed(70, runTests());
    assertPassed(70, runTests(Sandbox.agent("")));
    // Here the tests and Lamina's jars are in a loader of the launcher's own.
    assertPassed(
        70,
        box.java("-jar", launcher.toString(), "execute", "--scan-classpath", "-cp", box.classPath())
            .finish());
  }

  @Test
  void aValueThatIsNotInEffectFailsItsTestAndNoOther() throws IOException {
    use("junit6");
    box.compile(FAILING);

    assertThat(runTests().stdout())
        .contains(
            "\"few\" is not a whole number",
            "\"many\" is not a whole number",
            "NAME is bound once",
            "\"size\" is no pair")
        .contains(" 1 tests successful", " 4 tests failed");
  }

  @Test
  void aBrokenFileEndsTheRunWithItsPlace() throws IOException {
    use("junit6");
    box.compile(FAILING).write("appsettings.json", "{");

    Jvm run = runTests();

    assertThat(run.exitCode()).isNotZero();
    assertThat(run.stderr()).contains("Lamina did not start", "appsettings.json:1");
  }

  private static List<String> examples(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Sandbox.ROOT.resolve(page)))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void theExamplesOfTheReadmeTheTutorialAndTheTestingPagePass() throws IOException {
    use("junit6");
    for (String page : List.of("README.md", "docs/tutorial.md", "docs/guides/testing.md")) {
      box.compile(examples(page, "java").toArray(String[]::new));
    }
    box.write("appsettings.yaml", examples("docs/tutorial.md", "yaml").get(0));

    assertPassed(3, runTests());
  }
}
