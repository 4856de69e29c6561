package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("its threads race only if they have the cores to themselves")
class StressIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  private static final String PLUGIN =
      """
      import dev.lamina.Setting;
      public class Plugin implements java.util.function.IntSupplier {
        record Pair(int low, int high) { Pair { Plugin.touch(); } }
        @Setting("pair") static Pair pair;
        @Setting("pair:low") int low;
        static void touch() {}
        public int getAsInt() { return low == pair.low() ? low : -1; }
      }
      """;

  private static final String LOAD =
      """
      static java.util.function.IntSupplier load() throws Exception {
        var folder = new java.net.URL[] {new java.io.File("plugin").toURI().toURL()};
        return (java.util.function.IntSupplier)
            new java.net.URLClassLoader(folder).loadClass("Plugin").getConstructor().newInstance();
      }
      """;

  @Test
  void reloadsTearNothingAndLeaveNothingStale() {
    reloadUnderLoad(2_000);
  }

  @Test
  @Tag("slow")
  void tenThousandReloadsTearNothingAndLeaveNothingStale() {
    reloadUnderLoad(10_000);
  }

  private void reloadUnderLoad(int reloads) {
    box.write("appsettings.json", "{\"pair\": {\"low\": 0, \"high\": 0}}");
    box.compileTo("plugin", List.of(), PLUGIN);
    box.compile(
        """
        import dev.lamina.*;
        import java.lang.management.ManagementFactory;
        import java.nio.file.*;
        import java.util.*;
        import java.util.concurrent.*;
        import java.util.concurrent.atomic.*;
        import java.util.concurrent.locks.LockSupport;
        import java.util.function.IntSupplier;

        public class App implements IntSupplier {
          record Pair(int low, int high) {}
          @Setting("pair") static Pair pair;
          @Setting("pair:low") int low = -5;
          App() { Thread.yield(); low = -6; }
          public int getAsInt() { return low; }

          static final AtomicInteger torn = new AtomicInteger(), done = new AtomicInteger();
          static final Queue<IntSupplier> made = new ConcurrentLinkedQueue<>();
          static final Queue<IntSupplier> loaded = new ConcurrentLinkedQueue<>();
          %s
          static Thread repeat(Callable<?> work) {
            Thread thread = new Thread(() -> {
              try {
                while (done.get() == 0) { work.call(); LockSupport.parkNanos(50_000); }
              } catch (Throwable e) { e.printStackTrace(); System.exit(1); }
            });
            thread.start();
            return thread;
          }

          public static void main(String[] arguments) throws Exception {
            Config config = Lamina.config();
            List<Thread> threads = List.of(
                repeat(() -> { Pair p = pair; return p.low() == -p.high() ? 0 : torn.incrementAndGet(); }),
                repeat(() -> {
                  Config one = config.snapshot();
                  int sum = one.get("pair:low", int.class) + one.get("pair:high", int.class);
                  return sum == 0 ? 0 : torn.incrementAndGet();
                }),
                repeat(() -> made.size() < 200 && made.add(new App())),
                repeat(() -> loaded.isEmpty() && loaded.add(load())));
            var server = ManagementFactory.getPlatformMBeanServer();
            var name = new javax.management.ObjectName("dev.lamina:type=Config");
            int stale = 0, instances = 0, classes = 0;
            for (int n = 1; n <= Integer.parseInt(arguments[0]); n++) {
              // What is under construction during this reload is checked after it.
              Files.writeString(Path.of("appsettings.json"), "{\\"pair\\": {\\"low\\": " + n + ", \\"high\\": " + -n + "}}");
              server.invoke(name, "reload", null, null);
              for (IntSupplier one; (one = made.poll()) != null; instances++) stale += one.getAsInt() == n ? 0 : 1;
              for (IntSupplier one; n %% 20 == 0 && (one = loaded.poll()) != null; classes++) stale += one.getAsInt() == n ? 0 : 1;
            }
            done.set(1);
            for (Thread thread : threads) thread.join();
            System.out.println(pair + " torn=" + torn + " stale=" + stale + " " + (instances > 100) + " " + (classes > 10));
          }
        }
        """
            .formatted(LOAD));
    Jvm app = box.start("watch=false,jmx=eager", "App", "" + reloads).finish();
    assertThat(app.stderr()).isEmpty();
    assertThat(app.stdout())
        .isEqualTo("Pair[low=%d, high=%d] torn=0 stale=0 true true\n", reloads, -reloads);
  }

  @Test
  void aClassMayInitializeWhileAChangeWaitsForIt() {
    box.compile(
        """
        import dev.lamina.*;
        import java.util.concurrent.CountDownLatch;

        public class App {
          static final CountDownLatch binding = new CountDownLatch(1), initializing = new CountDownLatch(1);
          record Gate(@Default("0") int n) {
            Gate {
              if (n == 1) { binding.countDown(); await(initializing); Needed.touch(); }
            }
          }
          static class Parent { static { initializing.countDown(); } }
          static class Needed extends Parent {
            @Setting("gate:n") static int n = 0;
            static void touch() {}
          }
          @Setting("gate") static Gate gate;

          static void await(CountDownLatch latch) {
            try { latch.await(); } catch (InterruptedException e) { throw new AssertionError(e); }
          }

          public static void main(String[] arguments) throws Exception {
            Thread change = new Thread(() -> Lamina.config().overrides().set("gate:n", "1"));
            change.start();
            await(binding);
            Needed.touch();
            change.join();
            System.out.println(gate + " " + Needed.n);
          }
        }
        """);
    assertThat(box.start("", "App").finish().stdout()).isEqualTo("Gate[n=1] 1\n");
  }

  @Test
  void shortLivedObjectsAndDiscardedLoadersAreCollected() {
    box.write("appsettings.json", "{\"pair\": {\"low\": 1, \"high\": 2}}");
    box.compileTo("plugin", List.of(), PLUGIN);
    box.compile(
        """
        import dev.lamina.*;
        import java.lang.ref.WeakReference;

        public class App {
          @Setting("pair:low") int low;
          static volatile Object last;
          %s
          public static void main(String[] arguments) throws Exception {
            App kept = new App();
            for (int i = 0; i < 10_000_000; i++) last = new App();
            // Made in a tight loop, the survivors must follow changes and let their neighbours go.
            App[] made = new App[100_000];
            for (int i = 0; i < made.length; i++) made[i] = new App();
            var neighbour = new WeakReference<>(made[90_001]);
            for (int i = 0; i < made.length; i++) made[i] = i %% 10 == 0 ? made[i] : null;
            Lamina.config().overrides().set("pair:low", "7");
            for (App one : made) if (one != null && one.low != 7) throw new AssertionError("stale");
            while (!neighbour.refersTo(null)) System.gc();
            var plugin = load();
            Lamina.config().overrides().set("pair:low", "2");
            System.out.println(kept.low + " " + made[90_000].low + " " + plugin.getAsInt());
            var loader = new WeakReference<>(plugin.getClass().getClassLoader());
            plugin = null;
            for (int i = 0; i < 50 && loader.get() != null; i++) System.gc();
            System.out.println(loader.get() == null ? "collected" : "pinned");
          }
        }
        """
            .formatted(LOAD));
    for (String collector : List.of("-XX:+UseG1GC", "-XX:+UseSerialGC")) {
      // A compilation keeps the classes that it looks at alive, and collections in a row can starve
      // it. With -Xbatch none is under way when the app collects, so only a leak can pin a loader.
      Jvm app = box.start("", "-Xmx64m", "-Xbatch", collector, "App").finish();
      assertThat(app.stdout()).as("%s", app).isEqualTo("2 2 2\ncollected\n");
    }
  }
}
