package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An adapter refers to its framework's classes, in whatever loader or module those are. */
class AdapterLoadingIT {
  private static final String LEVELS =
      """
      package shop;

      public class Levels implements java.util.function.Supplier<String>, AutoCloseable {
        final org.slf4j.Logger logback = org.slf4j.LoggerFactory.getLogger("shop.Cart");
        final org.apache.logging.log4j.Logger log4j = org.apache.logging.log4j.LogManager.getLogger("shop.Cart");

        public String get() { return logback.isTraceEnabled() + " " + log4j.isTraceEnabled(); }

        public void close() { org.apache.logging.log4j.LogManager.shutdown(); }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void loadersWithTheirOwnLogbackAndLog4jFollowTheLevelsAndAreCollected() {
    box.compile(
        Repl.SOURCE,
        """
        import java.lang.ref.WeakReference;
        import java.net.*;
        import java.util.*;
        import java.util.concurrent.*;
        import java.util.function.Supplier;

        public class Server {
          static final Deque<Supplier<?>> apps = new ArrayDeque<>();
          static final List<WeakReference<ClassLoader>> loaders = new ArrayList<>();

          /** The frameworks leave their objects in thread-locals, which go with the thread. */
          static Object onNewThread(Callable<Object> work) throws Exception {
            var task = new FutureTask<>(work);
            new Thread(task).start();
            return task.get();
          }

          public static void main(String[] paths) throws Exception {
            List<URL> urls = new ArrayList<>();
            for (String path : paths[0].split(java.io.File.pathSeparator)) {
              urls.add(java.nio.file.Path.of(path).toUri().toURL());
            }
            Repl.serve(words -> onNewThread(() -> {
              switch (words[0]) {
                case "deploy" -> {
                  ClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
                  Thread.currentThread().setContextClassLoader(loader);
                  loaders.add(new WeakReference<>(loader));
                  apps.add((Supplier<?>) loader.loadClass("shop.Levels").getConstructor().newInstance());
                }
                case "undeploy" -> {
                  Thread.currentThread().setContextClassLoader(apps.peek().getClass().getClassLoader());
                  ((AutoCloseable) apps.remove()).close();
                }
                case "alive" -> {
                  System.gc();
                  return loaders.stream().filter(loader -> !loader.refersTo(null)).count();
                }
                default -> {}
              }
              return apps.stream().map(Supplier::get).toList();
            }));
          }
        }
        """);
    String server = box.classPath();
    List<Path> app = Libraries.of("logback", "boot3-log4j");
    app.add(box.use(app).compileTo("app", List.of(), LEVELS));
    box.write("appsettings.yaml", "logging.level.shop: trace");
    Jvm jvm =
        box.java(
            Sandbox.agent(""),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:SoftRefLRUPolicyMSPerMB=0",
            // The hook would keep each loader alive, with or without the agent.
            "-Dlog4j2.shutdownHookEnabled=false",
            "-cp",
            server,
            "Server",
            Sandbox.join(app));

    jvm.ask("deploy");
    assertThat(jvm.ask("deploy")).as("%s", jvm).isEqualTo("[true true, true true]");
    assertThat(jvm.ask("alive")).isEqualTo("2");
    jvm.ask("set logging.level.shop info");
    assertThat(jvm.ask("show")).isEqualTo("[false false, false false]");
    assertThat(box.lamina("level", "shop", "--pid", String.valueOf(jvm.pid())).stdout())
        .contains("[Logback, set by Lamina]", "[Log4j 2, set by Lamina]");

    jvm.ask("undeploy");
    jvm.awaitAnswer("alive", "1");
    jvm.ask("unset logging.level.shop");
    assertThat(jvm.ask("show")).as("its adapters outlive a collection").isEqualTo("[true true]");
    jvm.ask("undeploy");
    jvm.awaitAnswer("alive", "0");
    assertThat(jvm.ask("problems")).isEqualTo("[]");
  }

  @Test
  void attachReachesFrameworksInNamedModulesAndOpensNothingToTheClassPath() {
    List<Path> modules = Libraries.of("logback", "boot3-log4j");
    modules.add(
        box.compileTo(
            "shop",
            List.of("-p", Sandbox.join(modules)),
            "module shop { requires org.slf4j; requires org.apache.logging.log4j; }",
            LEVELS,
            """
            package shop;

            public class App {
              public static void main(String[] arguments) throws Exception {
                Levels levels = new Levels();
                Module core = levels.log4j.getClass().getModule();
                Module classPath = ClassLoader.getSystemClassLoader().getUnnamedModule();
                for (var in = new java.util.Scanner(System.in); in.hasNextLine(); ) {
                  System.out.println(in.nextLine().split(" ")[0] + " " + levels.get() + " " + core.getName() + " "
                      + core.isOpen("org.apache.logging.log4j.core.config", classPath));
                }
              }
            }
            """));
    box.write("appsettings.yaml", "logging.level.shop: trace");
    Jvm app =
        box.java("-XX:TieredStopAtLevel=1", "-p", Sandbox.join(modules), "-m", "shop/shop.App");
    assertThat(app.ask("show")).isEqualTo("false false org.apache.logging.log4j.core false");

    Jvm attach = box.lamina("attach", "--pid", String.valueOf(app.pid()));

    assertThat(attach.exitCode()).as("%s", attach).isZero();
    assertThat(app.ask("show")).isEqualTo("true true org.apache.logging.log4j.core false");
    box.write("appsettings.yaml", "other: 1");
    app.awaitAnswer("show", "false false org.apache.logging.log4j.core false");
    assertThat(app.finish().stderr()).doesNotContain("does NOT follow");
  }
}
