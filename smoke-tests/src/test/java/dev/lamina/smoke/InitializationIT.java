package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** When settings are first bound, and what happens to a class whose settings can't be. */
class InitializationIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  private Jvm start(String yaml, String members, String answers) {
    return InjectionIT.start(box, yaml, members, answers);
  }

  @Test
  void codeThatAStaticBlockCallsSeesTheSettingsThatNeedNothingFromIt() {
    Jvm app =
        start(
            "db: {url: x}\nzone: {name: b}",
            """
        record Db(String url) {}
        static class Pool { final String url = Host.db.url(); }
        static class Zones { static List<String> known() { return List.of("a", "b"); } }
        static class Rules { static boolean allow(String name) { return Host.KNOWN.contains(name); } }
        record Zone(String name) { Zone { if (!Rules.allow(name)) throw new IllegalArgumentException("unknown"); } }
        static class Host {
          static final Pool POOL;
          static final List<String> KNOWN;
          @Setting("db") static Db db;
          @Setting("zone") static Zone zone;
          static { POOL = new Pool(); KNOWN = Zones.known(); }
        }
        """,
            "case \"all\": return Host.POOL.url + Host.db.url() + Host.zone.name();");

    assertThat(app.ask("all")).isEqualTo("xxb");
    app.ask("set db:url y");
    assertThat(app.ask("all")).isEqualTo("xyb");
  }

  @Test
  void aClassMayHaveAStaticSettingOfItsOwnTypeButNoInstanceSetting() {
    Jvm app =
        start(
            "limits: {max: 5}\nregion: eu\nchain: {length: 1}",
            """
        static class Limits { @Setting("limits") static Limits current; @Setting("region") String region; int max; }
        static class Chain { @Setting("chain") Chain next; int length; }
        """,
            """
        case "limits": return Limits.current.max + " " + Limits.current.region;
        case "chain": return new Chain();
        """);

    assertThat(app.ask("limits")).isEqualTo("5 eu");
    app.ask("set limits:max 6");
    app.ask("set region us");
    assertThat(app.ask("limits")).isEqualTo("6 us");
    assertThat(app.ask("chain")).contains("ConfigException", "needs an instance of its own class");
    assertThat(app.ask("set chain:length 2")).isEqualTo("ok");
  }

  @Test
  void anEnumMayHaveAStaticSettingOfItsOwnType() {
    Jvm app =
        start(
            "mode: slow",
            """
        enum Mode { FAST, SLOW {}; @Setting("mode") static Mode current = FAST; @Setting("mode") static Set<Mode> all; }
        enum Linked { FAST, SLOW; @Setting("mode") Linked next; }
        """,
            """
        case "mode": return Mode.current + " " + Mode.all;
        case "linked": return Linked.FAST;
        """);

    assertThat(app.ask("mode")).isEqualTo("SLOW [SLOW]");
    assertThat(app.ask("linked")).contains("still making its constants; make the setting static");
  }

  @Test
  void anInstanceSettingMakesNoInitializerWaitForAnother() {
    Jvm app =
        start(
            "pool: {name: abc, mode: fast}\nmode: fast",
            """
        static void afterService() {
          Thread other = new Thread(App::useService);
          other.start();
          try { other.join(); } catch (InterruptedException e) { throw new AssertionError(e); }
        }
        static void useService() { Service.NAME.length(); }
        static class Service { static final String NAME = "s".trim(); @Setting("pool") Pool pool; @Setting("mode") Mode mode; }
        enum Mode { FAST; static { afterService(); } }
        record Pool(String name, Mode mode) { static final Mode USUAL = Mode.FAST; }
        """,
            "case \"all\": return Pool.USUAL + \" \" + new Service().pool;");

    assertThat(app.ask("all")).isEqualTo("FAST Pool[name=abc, mode=FAST]");
  }

  @Test
  void instanceSettingsAreCheckedBeforeAnyInstanceAndAllFirstInstancesShareOneValue() {
    Jvm app =
        start(
            "pool: {size: 1}\nbad: {size: x}",
            """
        static final java.util.concurrent.Phaser BOTH = new java.util.concurrent.Phaser(2);
        static volatile boolean meets;
        record Pool(int size) {
          Pool { if (size < 0) throw new IllegalArgumentException("below zero"); if (meets) BOTH.arriveAndAwaitAdvance(); }
        }
        static class Bad { @Setting("bad") Pool pool; static int use() { return 0; } }
        static class Service { @Setting("pool") Pool pool; static int use() { return 0; } }
        static Service one, two;
        """,
            """
        case "bad": return Bad.use();
        case "load": return Service.use();
        case "make":
          meets = true;
          var other = java.util.concurrent.CompletableFuture.supplyAsync(Service::new);
          one = new Service();
          two = other.join();
          meets = false;
        case "same": return (one.pool == two.pool) + " " + one.pool.size();
        """);

    assertThat(app.ask("bad")).contains("bad:size: \"x\" is not a whole number");
    app.ask("load");
    assertThat(app.ask("set pool:size -1")).contains("below zero");
    assertThat(app.ask("make")).isEqualTo("true 1");
    app.ask("set pool:size 2");
    assertThat(app.ask("same")).isEqualTo("true 2");
  }

  @Test
  void aClassThatFailedToInitializeRefusesNothing() {
    Jvm app =
        start(
            "a: 1\nb: 1\nc: 1",
            """
        record Wanted(int n) {}
        static class Native { @Setting("a") static int a; @Setting("b") static Live<Integer> b; static { System.loadLibrary("none"); } }
        static class Half { static final Object FIRST = new Object(); @Setting("c") static int c; @Setting("none") static Wanted wanted; }
        """,
            """
        case "native": return Native.a;
        case "half": return Half.c;
        """);
    assertThat(app.ask("native")).contains("UnsatisfiedLinkError");
    assertThat(app.ask("half")).contains("none: is required");

    assertThat(Stream.of("a", "b", "c").map(key -> app.ask("set " + key + " text")))
        .containsOnly("ok");
    assertThat(app.ask("problems"))
        .contains("App$Half: has failed")
        .doesNotContain("Native", "text");
  }

  @Test
  void aClassThatIsTooLargeToWeaveFailsWithTheRemedy() {
    String fields =
        IntStream.range(0, 1500)
            .mapToObj(n -> "@Setting(\"k%d\") int f%<d = 1;".formatted(n))
            .collect(Collectors.joining());
    Jvm app =
        start(
            "k0: 7",
            "static class Large {" + fields + "}",
            "case \"large\": return new Large().f0;");

    assertThat(app.ask("large"))
        .contains("ConfigException", "App$Large: would be larger", "split the class");
  }

  @Test
  void aClassThatIsDefinedWithoutItsNameIsWovenToo() {
    box.compileTo(
        "hidden",
        List.of(),
        "public class Plugin { @dev.lamina.Setting(\"n\") public static int n = 1; }");
    Jvm app =
        start(
            "n: 7",
            "static class Loader extends ClassLoader { Class<?> define(byte[] b) { return defineClass(null, b, 0, b.length); } }",
            "case \"n\": return new Loader().define(java.nio.file.Files.readAllBytes(java.nio.file.Path.of(\"hidden/Plugin.class\"))).getField(\"n\").get(null);");

    assertThat(app.ask("n")).isEqualTo("7");
  }

  private static final String PRINTING_APP =
      """
      public class App {
        static class Limits { @dev.lamina.Setting("max") static int max = 1; }
        public static void premain(String argument) { Limits.class.getName(); }
        public static void main(String[] arguments) { System.out.println("max=" + Limits.max); }
      }
      """;

  private void packApp() {
    box.compile(PRINTING_APP).write("appsettings.yaml", "max: 50");
    box.write("manifest", "Premain-Class: App\n");
    assertThat(
            box.tool("jar", List.of("cfm", "app.jar", "manifest", "-C", "classes", ".")).exitCode())
        .isZero();
  }

  private Jvm run(String... flags) {
    return box.java(
            Stream.concat(Stream.of(flags), Stream.of("-cp", "app.jar", "App"))
                .toArray(String[]::new))
        .finish();
  }

  @Test
  void aSettingInAClassThatAnotherAgentHasLoadedStopsTheStart() {
    packApp();

    Jvm late = run("-javaagent:app.jar", Sandbox.agent(""));

    assertThat(late.exitCode()).isEqualTo(78);
    assertThat(late.stderr())
        .contains("App$Limits: was loaded before Lamina started", "lamina.jar first");
    assertThat(run(Sandbox.agent(""), "-javaagent:app.jar").stdout()).isEqualTo("max=50\n");
  }

  @Test
  void aCdsArchiveWorks() {
    packApp();
    assertThat(run("-XX:ArchiveClassesAtExit=app.jsa", "--add-modules=java.instrument").exitCode())
        .isZero();

    Jvm app = run("-XX:SharedArchiveFile=app.jsa", "-Xshare:on", Sandbox.agent(""));

    assertThat(app.stdout()).as("%s", app).contains("max=50");
  }

  @Test
  void anAotCacheWorksUnlessItHasLinkedTheClasses() {
    assumeTrue(Sandbox.jdkVersion() >= 25, "-XX:AOTCacheOutput needs Java 25");
    packApp();
    run("-XX:AOTCacheOutput=linked.aot", "--add-modules=java.instrument");
    run("-XX:AOTCacheOutput=plain.aot", "--add-modules=java.instrument", "-XX:-AOTClassLinking");

    Jvm linked = run("-XX:AOTCache=linked.aot", "-XX:AOTMode=on", Sandbox.agent(""));
    Jvm plain = run("-XX:AOTCache=plain.aot", "-XX:AOTMode=on", Sandbox.agent(""));

    assertThat(linked.exitCode()).isEqualTo(78);
    assertThat(linked.stderr()).contains("App$Limits", "-XX:-AOTClassLinking");
    assertThat(plain.stdout()).as("%s", plain).contains("max=50");
  }
}
