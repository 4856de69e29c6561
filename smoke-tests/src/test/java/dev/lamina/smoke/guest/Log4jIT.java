package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an app can do with Log4j's core while Lamina holds a level. */
class Log4jIT {
  private static final String APP =
      """
      import dev.lamina.Lamina;
      import java.lang.management.ManagementFactory;
      import java.util.concurrent.atomic.*;
      import org.apache.logging.log4j.Level;
      import org.apache.logging.log4j.core.*;
      import org.apache.logging.log4j.core.appender.NullAppender;

      public class App {
        static final LoggerContext context = LoggerContext.getContext(false);
        // Log4j holds its loggers weakly.
        static final java.util.Map<String, Logger> kept = new java.util.HashMap<>();

        static Logger logger(String name) { return kept.computeIfAbsent(name, context::getLogger); }

        public static void main(String[] arguments) throws Exception {
          Repl.serve(words -> switch (words[0]) {
            case "give" -> {
              logger(words[1]).setLevel(Level.toLevel(words[2], null));
              yield logger(words[1]).getLevel();
            }
            case "append" -> {
              logger(words[1]).addAppender(NullAppender.createAppender("none"));
              yield logger(words[1]).getLevel();
            }
            case "locked" -> whileTheConfigurationIsLocked();
            case "race" -> wrongLevelsAfterRaces();
            case "flood" -> flood();
            default -> logger(words[1]).getLevel();
          });
          context.stop();
        }

        static String whileTheConfigurationIsLocked() {
          Thread other = new Thread(() -> {
            logger("shop.New");
            context.updateLoggers();
            Lamina.config().overrides().set("logging.level.shop.New", "trace");
          });
          synchronized (context.getConfiguration()) {
            other.start();
            while (other.isAlive()) {
              var info = ManagementFactory.getThreadMXBean().getThreadInfo(other.getId());
              if (info != null && info.getLockOwnerId() == Thread.currentThread().getId()) {
                return "waits for " + info.getLockName();
              }
            }
          }
          return "done";
        }

        static long wrongLevelsAfterRaces() throws Exception {
          long wrong = 0;
          for (int round = 0; round < 100; round++) {
            var stop = new AtomicBoolean();
            var updates = new AtomicInteger();
            Thread updater = new Thread(() -> {
              for (; !stop.get(); context.updateLoggers()) logger("shop.C" + updates.incrementAndGet() % 100);
            });
            updater.start();
            while (updates.get() < 2) Thread.yield();
            Level level = round % 2 == 0 ? Level.TRACE : Level.WARN;
            Lamina.config().overrides().set("logging.level.shop", level.name());
            stop.set(true);
            updater.join();
            wrong += kept.values().stream().filter(logger -> logger.getLevel() != level).count();
          }
          return wrong;
        }

        static long flood() throws Exception {
          Logger log = logger("shop.Audit");
          var sent = new AtomicLong();
          var stop = new AtomicBoolean();
          Runnable writing = () -> { for (; !stop.get(); sent.incrementAndGet()) log.debug("-"); };
          var writers = java.util.List.of(new Thread(writing), new Thread(writing));
          writers.forEach(Thread::start);
          for (int i = 0; i < 20; i++) {
            for (long before = sent.get(); sent.get() < before + 200; ) Thread.yield();
            context.reconfigure();
            Lamina.config().overrides().set("logging.level.shop.Audit", i % 2 == 0 ? "trace" : "");
          }
          stop.set(true);
          for (Thread writer : writers) writer.join();
          return sent.get();
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private Jvm start(String libraries) {
    box.use(Libraries.of(libraries)).compile(Repl.SOURCE, APP);
    box.write(
        "classes/log4j2.xml",
        """
        <Configuration>
          <Appenders><File name="file" fileName="out.log"><PatternLayout pattern="%X{mark}"/></File></Appenders>
          <Loggers>
            <Root level="INFO"><Property name="mark">x</Property><AppenderRef ref="file"/></Root>
          </Loggers>
        </Configuration>
        """);
    return box.start("", "-XX:TieredStopAtLevel=1", "App");
  }

  @ParameterizedTest
  @ValueSource(strings = {"old", "boot3-log4j", "log4j3"})
  void levelsHoldWithoutALockAndAreUndoneExactly(String libraries) {
    Jvm app = start(libraries);
    app.ask("give other ERROR");
    app.ask("give shop.Own WARN");
    assertThat(app.stderr()).as("with no key set").isEmpty();

    app.ask("set logging.level.shop debug");
    assertThat(app.ask("level other")).isEqualTo("ERROR");
    assertThat(app.ask("level shop.Own")).isEqualTo("WARN");
    assertThat(app.ask("give shop FATAL")).isEqualTo("DEBUG");
    assertThat(app.ask("give shop.Same DEBUG")).isEqualTo("DEBUG");
    assertThat(app.ask("give shop.Own inherit")).isEqualTo("DEBUG");
    app.ask("unset logging.level.shop");
    assertThat(app.ask("level shop")).isEqualTo("FATAL");
    assertThat(app.ask("level shop.Same")).isEqualTo("DEBUG");
    assertThat(app.ask("level shop.Own")).isEqualTo("INFO");
    assertThat(app.ask("level other")).isEqualTo("ERROR");

    app.ask("set logging.level.root warn");
    assertThat(app.ask("append job")).isEqualTo("WARN");
    assertThat(app.ask("locked")).isEqualTo("done");
    assertThat(app.ask("level shop.New")).isEqualTo("TRACE");
    app.ask("unset logging.level.root");
    assertThat(app.ask("level job")).isEqualTo("INFO");
    assertThat(app.ask("problems")).isEqualTo("[]");
  }

  @Test
  void noLineOrPropertyIsLostWhileItReconfigures() throws IOException {
    box.write("appsettings.yaml", "logging.level.shop: debug");
    Jvm app = start("log4j");

    long sent = Long.parseLong(app.ask("flood"));

    assertThat(app.exitCode()).isZero();
    assertThat(Files.size(box.folder.resolve("out.log"))).isPositive().isEqualTo(sent);
  }

  @Test
  void changeReachesLoggersThatAreBeingMadeOrUpdated() {
    assertThat(start("log4j").ask("race")).isEqualTo("0");
  }

  @Test
  void unknownVersionIsAProblemOnlyWhileALevelIsSet() {
    box.compile(
        Repl.SOURCE,
        "package org.apache.logging.log4j.core;\npublic class Logger {}",
        """
        public class App {
          public static void main(String[] arguments) throws Exception {
            new org.apache.logging.log4j.core.Logger();
            Repl.main(arguments);
          }
        }
        """);
    Jvm app = box.start("", "App");
    assertThat(app.ask("problems")).isEqualTo("[]");
    assertThat(app.stderr()).isEmpty();

    app.ask("set logging.level.shop debug");
    assertThat(app.ask("problems")).contains("does NOT follow the levels");
    app.awaitStderr("does NOT follow the levels");
    app.ask("unset logging.level.shop");
    assertThat(app.ask("problems")).isEqualTo("[]");

    box.write("appsettings.yaml", "logging.level.shop: debug");
    box.start("", "App").awaitStderr("does NOT follow the levels");
  }
}
