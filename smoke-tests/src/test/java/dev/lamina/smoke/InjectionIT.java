package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InjectionIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  private static String app(String members, String answers) {
    return """
        import dev.lamina.*;
        import java.time.Duration;
        import java.util.*;

        public class App {
          %s
          public static void main(String[] arguments) throws Exception {
            Repl.serve(words -> {
              switch (words[0]) {
                %s
                default: return "unknown";
              }
            });
          }
        }
        """
        .formatted(members, answers);
  }

  private Jvm start(String yaml, String members, String answers) {
    return start(box, yaml, members, answers);
  }

  static Jvm start(Sandbox box, String yaml, String members, String answers) {
    box.write("appsettings.yaml", yaml);
    return box.compile(Repl.SOURCE, app(members, answers)).start("debounce=10ms", "App");
  }

  @Test
  void aFieldFollowsTheKeyThatItsDefaultNames() {
    Jvm app =
        start(
            "base: /srv",
            "@Setting(\"dir\") @Default(\"${base}/cache\") static String dir;",
            "case \"dir\": return dir;");
    assertThat(app.ask("dir")).isEqualTo("/srv/cache");
    app.ask("set base /opt");
    assertThat(app.ask("dir")).isEqualTo("/opt/cache");
  }

  @Test
  void fieldsFollowEditsAndFallBackToTheirOwnDefaults() {
    Jvm app =
        start(
            "retries: 5\nwait: 2\npool: {maxSize: 7}\nmode: fast\ntags: [a, b]",
            """
            enum Mode { SAFE, FAST }
            record Pool(int maxSize, @Default("30s") Duration timeout) {}
            @Setting("pool") private static Pool pool;
            @Setting("mode") static Mode mode = Mode.SAFE;
            @Setting("tags") static List<String> tags = List.of();
            @Setting("proxy") static Optional<String> proxy;
            static final String EARLY = "" + mode;
            static class Checkout {
              @Setting("retries") private int retries = 3;
              @Setting("wait") long wait;
              final String seen;
              Checkout(long wait) { this.wait = wait; seen = retries + "/" + this.wait; }
              public String toString() { return retries + "/" + wait; }
            }
            static final List<Checkout> ALL = List.of(new Checkout(10), new Checkout(20));
            """,
            """
            case "all": return pool + " " + mode + " " + tags + " " + proxy + " " + ALL;
            case "early": return EARLY + " " + ALL.get(0).seen + " " + new Checkout(30);
            """);
    assertThat(app.ask("early")).isEqualTo("FAST 5/2 5/2");
    assertThat(app.ask("all"))
        .isEqualTo("Pool[maxSize=7, timeout=PT30S] FAST [a, b] Optional.empty [5/2, 5/2]");

    box.write("appsettings.yaml", "pool: {maxSize: 8, timeout: 1m}\nproxy: gate");
    app.awaitAnswer("all", "Pool[maxSize=8, timeout=PT1M] SAFE [] Optional[gate] [3/10, 3/20]");
    assertThat(app.stderr()).isEmpty();

    box.write("appsettings.yaml", "pool: {maxSize: 9\nproxy: other");
    app.awaitStderr("lamina: appsettings.yaml:2: ");
    assertThat(app.ask("set retries many"))
        .contains("IllegalArgumentException", "not a whole number");
    assertThat(app.ask("set retries 9")).isEqualTo("ok");
    assertThat(app.ask("all"))
        .isEqualTo("Pool[maxSize=8, timeout=PT1M] SAFE [] Optional[gate] [9/10, 9/20]");
  }

  @Test
  void aHotLoopSeesAChange() {
    Jvm app =
        start(
            "",
            """
            @Setting("run") static boolean run = true;
            @Setting("go") boolean go = true;
            static volatile int spinning;
            static final List<Thread> LOOPS = new ArrayList<>();
            void spin() { long n = 0; while (go) { if (++n == 2_000_000_000L) spinning++; } }
            static void spinStatic() { long n = 0; while (run) { if (++n == 2_000_000_000L) spinning++; } }
            """,
            """
            case "spin":
              LOOPS.add(new Thread(words[1].equals("static") ? App::spinStatic : new App()::spin));
              LOOPS.get(LOOPS.size() - 1).start();
              return "ok";
            case "state": return spinning + " hot, " + LOOPS.stream().filter(Thread::isAlive).count() + " alive";
            """);
    app.ask("spin static");
    app.awaitAnswer("state", "1 hot, 1 alive");
    box.write("appsettings.yaml", "run: false");
    app.awaitAnswer("state", "1 hot, 0 alive");
    app.ask("spin instance");
    app.awaitAnswer("state", "2 hot, 1 alive");
    app.ask("set go no");
    app.awaitAnswer("state", "2 hot, 0 alive");
  }

  @Test
  void lifetimesAndWritesByTheApp() {
    Jvm app =
        start(
            "a: 1\nb: 1",
            """
            @Setting(value = "a", reload = false) static int once;
            @Setting("a") static final Integer FINAL = Integer.valueOf(0);
            @Setting("a") static Live<Integer> live;
            @Setting("b") static int written;
            @Setting(value = "a", reload = false) int own;
            """,
            """
            case "all": return once + " " + FINAL + " " + new App().own + " " + live.get() + " " + written;
            case "write": return written = 99;
            """);
    app.ask("write");
    app.ask("set a 2");
    assertThat(app.ask("all")).isEqualTo("1 1 1 2 99");
    assertThat(app.ask("problems"))
        .contains("warning: a: has changed, but App#once is bound once; restart");
    assertThat(app.ask("set a x")).contains("not a whole number");
    app.ask("unset a");
    app.ask("set b 2");
    assertThat(app.ask("all")).isEqualTo("1 1 1 1 2");
    assertThat(app.ask("problems")).isEqualTo("[]");
  }

  @Test
  void aClassThatCannotBeBoundFailsWithEveryProblem() {
    Jvm app =
        start(
            "wait: 30\nport: 1",
            """
            static class Bad {
              @Setting("wait") static Duration wait = Duration.ZERO;
              @Setting("name") String name;
              @Setting("size") static final int SIZE = 3;
            }
            static class Late { @Setting("port") static int port; }
            """,
            """
            case "bad": return new Bad();
            case "late": return Late.port;
            """);
    assertThat(app.ask("bad").lines())
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .startsWith(
                        "dev.lamina.ConfigException: App$Bad#SIZE: size: is a compile-time constant"),
            line ->
                assertThat(line)
                    .isEqualTo("appsettings.yaml:1: wait: \"30\" has no unit; write 30s or 30ms"),
            line -> assertThat(line).startsWith("App$Bad#name: name: is required but not set"));

    box.write("appsettings.yaml", "port: x");
    app.awaitAnswer("get port", "x");
    assertThat(app.ask("late")).isEqualTo("1");
    app.awaitStderr("appsettings.yaml:1: port: \"x\" is not a whole number");
  }

  private static final String SHAPES =
      """
      static class Base {
        static final Base FIRST = new Derived();
        @Setting("n") protected long inherited = -1;
        final String duringSuper = toString();
      }
      static class Derived extends Base implements Cloneable {
        @Setting("n") double own = -2;
        Derived() { this(new StringBuilder("x").length()); own = own * 2; }
        Derived(int turns) { super(); while (turns-- > 0) { try { own = -3; } finally { turns--; } } }
        public String toString() { return inherited + "/" + own; }
        Object copy() throws Exception { return clone(); }
      }
      enum Size {
        SMALL(1), LARGE(2) { public String toString() { return "L" + super.toString(); } };
        @Setting("n") short limit;
        Size(int limit) { this.limit = (short) limit; }
        public String toString() { return "" + limit; }
      }
      class Inner { @Setting("n") char c = 'c'; @Setting("n") byte[] bytes = {}; @Setting("n") float f = 1; }
      interface Constants { @Setting("n") Integer N = Integer.valueOf(0); }
      static final Derived DERIVED = new Derived();
      static final Inner INNER = new App().new Inner();
      static final Object ANONYMOUS = new Object() {
        @Setting("n") String text = "none";
        public String toString() { return text; }
      };
      static Object copy;
      """;

  private static final String SHAPE_ANSWERS =
      """
      case "all": return Base.FIRST + " " + DERIVED + " " + Arrays.toString(Size.values()) + " "
          + INNER.c + Arrays.toString(INNER.bytes) + INNER.f + " " + ANONYMOUS;
      case "once": return DERIVED.duringSuper + " " + Constants.N + " " + (copy = copy == null ? DERIVED.copy() : copy);
      """;

  private void checkShapes() {
    box.write("appsettings.yaml", "n: 7");
    Jvm app = box.start("debounce=10ms", "App");
    assertThat(app.ask("all")).isEqualTo("7/7.0 7/7.0 [7, L7] 7[7]7.0 7");
    assertThat(app.ask("once")).isEqualTo("7/7.0 7 7/7.0");
    app.ask("set n 8");
    assertThat(app.ask("all")).isEqualTo("8/8.0 8/8.0 [8, L8] 8[8]8.0 8");
    assertThat(app.ask("once")).as("a clone does not follow").isEqualTo("7/7.0 7 7/7.0");
    box.write("appsettings.yaml", "other: 1");
    app.awaitAnswer("get other", "1");
    app.ask("unset n");
    assertThat(app.ask("all")).isEqualTo("-1/14.0 -1/14.0 [1, L2] c[]1.0 none");
  }

  @Test
  void everyShapeOfClassForJava8() {
    box.compileTo("classes", List.of("--release", "8"), Repl.SOURCE, app(SHAPES, SHAPE_ANSWERS));
    checkShapes();
  }

  @Test
  void everyShapeOfClassForTheNewestJava() {
    box.compileWithThatJdk(Repl.SOURCE, app(SHAPES, SHAPE_ANSWERS));
    checkShapes();
  }

  @Test
  void writesBeforeSuperAndThis() {
    assumeTrue(Sandbox.jdkVersion() >= 25, "statements before super(…) need Java 25");
    String members =
        """
        static class Early {
          @Setting("n") long n;
          Early(long given) { n = given; super(); }
          public String toString() { return "" + n; }
        }
        static class Chained {
          @Setting("n") int n;
          Chained() {}
          Chained(int given) { n = given; this(); }
          public String toString() { return "" + n; }
        }
        static final List<Object> ALL = new ArrayList<>();
        """;
    String answers =
        "case \"add\": ALL.add(new Early(1)); ALL.add(new Chained(2)); case \"all\": return ALL;";
    Jvm app = box.compileWithThatJdk(Repl.SOURCE, app(members, answers)).start("", "App");
    assertThat(app.ask("add")).isEqualTo("[1, 2]");
    app.ask("set n 7");
    assertThat(app.ask("add")).isEqualTo("[7, 7, 7, 7]");
    app.ask("unset n");
    assertThat(app.ask("all")).isEqualTo("[1, 2, 1, 2]");
  }

  @Test
  void constraintsHoldOnFieldsWithNoProviderAndConvertersAreFound() {
    box.use(List.of(Sandbox.jarOf(jakarta.validation.constraints.Min.class)));
    box.write("classes/META-INF/services/dev.lamina.Converter", "App$Points");
    Jvm app =
        start(
            "size: 2\nmail: x\nat: 3",
            """
            @Setting("size") @jakarta.validation.constraints.Min(1) static int size = 0;
            @Setting("mail") @jakarta.validation.constraints.Email String mail;
            @Setting("at") static java.util.BitSet at;
            public static class Points implements Converter<BitSet> {
              public Class<BitSet> type() { return BitSet.class; }
              public BitSet convert(String text) { return BitSet.valueOf(new long[] {Long.parseLong(text)}); }
            }
            """,
            "case \"all\": return size + \" \" + at;");
    assertThat(app.ask("set size 0")).contains("\"0\" breaks @Min; it must be at least 1");
    assertThat(app.ask("problems"))
        .contains("warning: mail: @Email is not checked; add a provider");
    box.write("appsettings.yaml", "mail: x\nat: 4");
    app.awaitStderr("size: leaving it out breaks @Min");
    assertThat(app.ask("all")).isEqualTo("2 {0, 1}");
  }

  @Test
  void optionTypesSeeTheConstantsOfTheClassThatTheyAreBoundIn() {
    Jvm app =
        start(
            "db: {host: a}\nport: 80",
            """
            static class Other {
              static int early() { return Host.port; }
              static String late() { return Host.db.host(); }
            }
            static class Host {
              static final int EARLY = Other.early();
              static final java.util.regex.Pattern NAME = java.util.regex.Pattern.compile("[a-z]+");
              record Db(String host) {
                Db { if (!NAME.matcher(host).matches() || BELOW.isZero()) throw new IllegalArgumentException("no name"); }
              }
              @Setting("db") static Db db;
              @Setting("port") static int port;
              static final Duration BELOW = Duration.ofSeconds(Math.random() < 2 ? 1 : 0);
              static final String LATE = Other.late();
            }
            static class Bean {
              static class Options { String host; Duration timeout = USUAL; }
              @Setting("db") Options options;
              static final Duration USUAL = Duration.ofSeconds(30);
              static final Bean ONLY = new Bean();
              Bean() { assert options != null; }
            }
            static class Broken {
              static final Object FIRST = new Object();
              @Setting("none:a") static Host.Db db;
              @Setting("none:b") static int port;
            }
            """,
            """
            case "all": return Host.EARLY + " " + Host.LATE + " " + Bean.ONLY.options.timeout;
            case "broken": return Broken.port;
            """);
    assertThat(app.ask("all")).isEqualTo("80 a PT30S");
    assertThat(app.ask("set db:host B")).contains("no name");
    assertThat(app.ask("broken")).contains("none:a: is required", "none:b: is required");
  }
}
