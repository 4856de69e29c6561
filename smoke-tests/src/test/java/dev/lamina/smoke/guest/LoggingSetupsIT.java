package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The less plain ways in which apps set up their logging. */
class LoggingSetupsIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void logbackStartedByManyThreadsScannedAndBridgedKeepsItsLevels() {
    box.use(Libraries.of("logback"))
        .compile(
            Repl.SOURCE,
            """
            import ch.qos.logback.classic.*;
            import java.util.stream.IntStream;
            import org.slf4j.LoggerFactory;

            public class App {
              public static void main(String[] arguments) throws Exception {
                var start = new java.util.concurrent.Phaser(8);
                var pool = java.util.concurrent.Executors.newFixedThreadPool(8);
                var loggers = new java.util.ArrayList<org.slf4j.Logger>();
                for (var made : IntStream.range(0, 8).mapToObj(n -> pool.submit(() -> {
                  start.arriveAndAwaitAdvance();
                  return LoggerFactory.getLogger("shop.Worker" + n);
                })).toList()) {
                  loggers.add(made.get());
                }
                pool.shutdown();
                LoggerContext second = new LoggerContext();
                var jul = java.util.logging.Logger.getLogger("shop.Jul");
                Repl.serve(words -> switch (words[0]) {
                  case "tracing" -> loggers.stream().filter(org.slf4j.Logger::isTraceEnabled).count();
                  case "second" -> second.getLogger(words[1]).getEffectiveLevel();
                  case "jul" -> jul.isLoggable(java.util.logging.Level.parse(words[1]));
                  default -> ((Logger) LoggerFactory.getLogger(words[1])).getEffectiveLevel();
                });
              }
            }
            """);
    String logback =
        """
        <configuration scan="true" scanPeriod="50 milliseconds">
          <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
          <contextListener class="ch.qos.logback.classic.jul.LevelChangePropagator"/>
          <logger name="shop" level="%s"/>
          <logger name="marker" level="%<s"/>
        </configuration>
        """;
    box.write("classes/logback.xml", logback.formatted("WARN"));
    box.write("appsettings.yaml", "logging.level.shop: trace");
    Jvm app = box.start("", "-XX:TieredStopAtLevel=1", "App");

    assertThat(app.ask("tracing")).isEqualTo("8");
    assertThat(app.ask("second shop.Cart")).isEqualTo("TRACE");
    assertThat(app.ask("jul FINEST")).isEqualTo("true");

    box.write("classes/logback.xml", logback.formatted("ERROR"));
    app.awaitAnswer("level marker", "ERROR");
    assertThat(app.ask("tracing")).isEqualTo("8");

    box.write("appsettings.yaml", "other: 1");
    app.awaitAnswer("level shop", "ERROR");
    app.awaitAnswer("second shop.Cart", "DEBUG");
    app.awaitAnswer("jul WARNING", "false");
    assertThat(app.ask("jul SEVERE")).isEqualTo("true");

    app.ask("level shop.Jul");
    app.ask("set logging.level.shop.Jul info");
    app.ask("unset logging.level.shop.Jul");
    app.ask("set logging.level.shop trace");
    assertThat(app.ask("jul FINEST")).as("it inherits again").isEqualTo("true");
  }

  @Test
  void log4jTakesTheAppsOwnConfigAndServesJavaUtilLogging() {
    box.use(Libraries.of("log4j"))
        .compile(
            Repl.SOURCE,
            """
            import org.apache.logging.log4j.Level;
            import org.apache.logging.log4j.core.LoggerContext;
            import org.apache.logging.log4j.core.config.LoggerConfig;

            public class App {
              public static void main(String[] arguments) throws Exception {
                var jul = java.util.logging.Logger.getLogger("shop.Cart");
                LoggerContext context = LoggerContext.getContext(false);
                Repl.serve(words -> switch (words[0]) {
                  case "add" -> {
                    context.getConfiguration().addLogger("shop", new LoggerConfig("shop", Level.WARN, false));
                    context.updateLoggers();
                    yield "ok";
                  }
                  case "fine" -> jul.isLoggable(java.util.logging.Level.FINE);
                  default -> {
                    LoggerConfig config = context.getConfiguration().getLoggerConfig("shop");
                    yield "[" + config.getName() + "] " + config.getLevel() + " " + config.isAdditive();
                  }
                });
              }
            }
            """);
    Jvm app =
        box.start(
            "",
            "-XX:TieredStopAtLevel=1",
            "-Djava.util.logging.manager=org.apache.logging.log4j.jul.LogManager",
            "App");
    String before = app.ask("config");

    app.ask("set logging.level.shop debug");
    assertThat(app.ask("fine")).isEqualTo("true");
    assertThat(app.ask("config")).as("the app's configuration").isEqualTo(before);
    app.ask("unset logging.level.shop");
    assertThat(app.ask("fine")).isEqualTo("false");
    assertThat(app.ask("config")).startsWith("[] ").isEqualTo(before);

    app.ask("set logging.level.shop debug");
    app.ask("add");
    assertThat(app.ask("fine")).isEqualTo("true");
    app.ask("unset logging.level.shop");
    assertThat(app.ask("fine")).isEqualTo("false");
    assertThat(app.ask("config")).isEqualTo("[shop] WARN false");
    assertThat(app.finish().stderr().lines())
        .allMatch(line -> line.startsWith("lamina: ") && line.contains("logging"));
    assertThat(app.stdout().lines()).allMatch(line -> line.startsWith("#"));
  }

  @Test
  void consoleOfJavaUtilLoggingOpensOnlyForWhatLaminaNames() {
    LoggingApp.JUL.install(box);
    Jvm app = box.start("", "App");
    app.ask("own com.audit DEBUG");

    app.ask("set logging.level.com.shop DEBUG");
    app.ask("debug com.shop.Cart asked-for");
    app.ask("debug com.audit meant-for-another-handler");

    assertThat(app.finish().stderr())
        .contains("asked-for")
        .doesNotContain("meant-for-another-handler");
  }

  @Test
  void consoleKeepsWhatTheAppGivesItWhileItIsOpen() {
    box.compile(
        Repl.SOURCE,
        """
        import java.util.logging.*;

        public class App {
          public static void main(String[] arguments) throws Exception {
            Handler console = Logger.getLogger("").getHandlers()[0];
            Filter own = record -> true;
            Repl.serve(words -> {
              switch (words[0]) {
                case "level" -> console.setLevel(Level.parse(words[1]));
                case "filter" -> console.setFilter(own);
                case "takes" -> { return console.isLoggable(new LogRecord(Level.FINE, "")); }
                case "add" -> {
                  // As when the console formats a record whose toString waits for this thread.
                  var threads = java.lang.management.ManagementFactory.getThreadMXBean();
                  Thread adder = new Thread(() -> Logger.getLogger("shop").addHandler(console));
                  synchronized (console) {
                    adder.start();
                    // It may be blocked for a moment on any lock, as while a class loads. Only this thread's counts.
                    while (adder.isAlive()) {
                      var info = threads.getThreadInfo(adder.getId());
                      if (info != null && info.getLockOwnerId() == Thread.currentThread().getId()) return "BLOCKED";
                    }
                    return adder.getState();
                  }
                }
                default -> {}
              }
              return console.getLevel() + " " + (console.getFilter() == own ? "own" : console.getFilter());
            });
          }
        }
        """);
    Jvm app = box.start("", "App");

    app.ask("set logging.level.shop debug");
    assertThat(app.ask("add")).isEqualTo("TERMINATED");
    assertThat(app.ask("takes")).isEqualTo("false");
    app.ask("level ALL");
    assertThat(app.ask("takes")).isEqualTo("true");
    app.ask("unset logging.level.shop");
    assertThat(app.ask("show")).isEqualTo("ALL null");

    app.ask("level INFO");
    app.ask("set logging.level.shop debug");
    app.ask("filter");
    app.ask("unset logging.level.shop");
    assertThat(app.ask("show")).isEqualTo("INFO own");
  }

  @Test
  void loggingThatAnEarlierAgentStartedGetsItsLevels() throws IOException {
    LoggingApp.JUL.install(box);
    box.compile(
        """
        public class Early {
          public static void premain(String argument) { Logs.logger("com.shop.Cart").getHandlers(); }
        }
        """);
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", "Early");
    new JarOutputStream(Files.newOutputStream(box.folder.resolve("early.jar")), manifest).close();
    box.write("appsettings.yaml", "logging.level.com.shop: debug");

    Jvm app = box.java("-javaagent:early.jar", Sandbox.agent(""), "-cp", box.classPath(), "App");

    app.ask("debug com.shop.Cart some-detail");
    assertThat(app.finish().stderr()).contains("some-detail");
  }

  @Test
  void levelsForAFrameworkThatTheAppNeverUsesDoNotStartIt() throws IOException {
    box.use(Libraries.of("logback", "log4j")).compile(Repl.SOURCE);
    box.write("appsettings.yaml", "logging.level.root: debug");
    Jvm app = box.start("", "-Xlog:class+load:file=loaded.txt:none", "Repl");

    assertThat(app.ask("set logging.level.shop trace")).isEqualTo("ok");
    app.finish();

    assertThat(Files.readAllLines(box.folder.resolve("loaded.txt")))
        .anyMatch(line -> line.startsWith("Repl "))
        .noneMatch(
            line -> line.matches("(java.util.logging|org.slf4j|ch.qos|org.apache.logging)\\..*"));
  }
}
