package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InjectRulesIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void sizeOfARunningHikariPoolFollowsItsKey() {
    box.use(Libraries.of("hikari"))
        .compile(
            Repl.SOURCE,
            """
            import com.zaxxer.hikari.*;

            public class App {
              public static void main(String[] arguments) throws Exception {
                HikariDataSource pool = new HikariDataSource();
                pool.setJdbcUrl("jdbc:h2:mem:shop");
                pool.setMinimumIdle(0);
                pool.setConnectionTimeout(250);
                Repl.serve(words -> {
                  if (words[0].equals("borrow")) {
                    pool.getConnection();
                    return pool.getHikariPoolMXBean().getActiveConnections();
                  }
                  return pool.getMaximumPoolSize();
                });
              }
            }
            """);
    box.write(
        "appsettings.yaml",
        """
        Lamina:
          Inject: [{field: "com.zaxxer.hikari.HikariConfig#maxPoolSize", key: "pool:size"}]
        pool: {size: 1}
        """);
    Jvm app = box.start("", "-XX:TieredStopAtLevel=1", "App");

    assertThat(app.ask("size")).isEqualTo("1");
    app.awaitAnswer("borrow", "1");
    assertThat(app.ask("borrow")).contains("Connection is not available");
    assertThat(app.ask("set pool:size many")).contains("pool:size");
    assertThat(app.ask("set pool:size 2")).isEqualTo("ok");
    app.awaitAnswer("borrow", "2");
  }

  @Test
  void aPoolGetsBackTheSizeThatTheAppGaveIt() {
    box.write(
        "appsettings.yaml",
        "Lamina: {Inject: [{field: 'com.zaxxer.hikari.HikariConfig#maxPoolSize', key: size}]}");
    box.use(Libraries.of("hikari"))
        .compile(
            Repl.SOURCE,
            """
            import com.zaxxer.hikari.*;
            public class App {
              public static void main(String[] arguments) throws Exception {
                HikariConfig settings = new HikariConfig();
                settings.setJdbcUrl("jdbc:h2:mem:shop");
                settings.setMaximumPoolSize(3);
                HikariDataSource pool = new HikariDataSource(settings);
                Repl.serve(words -> {
                  pool.getConnection().close();
                  return pool.getMaximumPoolSize();
                });
              }
            }
            """);
    Jvm app = box.start("", "-XX:TieredStopAtLevel=1", "App");
    app.ask("set size 5");
    assertThat(app.ask("size")).isEqualTo("5");

    app.ask("unset size");

    assertThat(app.ask("size")).isEqualTo("3");
    assertThat(app.ask("problems")).isEqualTo("[]");
  }

  @Test
  void aFieldWhoseDefaultWasNeverWorkedOutKeepsItsValueAndSaysSo() {
    String rule = "Lamina: {Inject: [{field: 'App#size', key: size}]}\n";
    box.write("appsettings.yaml", rule + "size: 2");
    box.compile(
        Repl.SOURCE,
        """
        public class App {
          int size = -1;
          void start() { if (size < 1) size = 10; }
          int getSize() { return size; }
          void setSize(int given) { size = given; }
          void open() { if (getSize() < 1) setSize(10); }
          public static void main(String[] arguments) throws Exception {
            App started = new App(), opened = new App(), idle = new App();
            started.start();
            opened.open();
            Repl.serve(words -> started.size + " " + opened.size + " " + idle.getSize());
          }
        }
        """);
    Jvm app = box.start("debounce=10ms", "App");
    assertThat(app.ask("sizes")).isEqualTo("2 2 2");

    box.write("appsettings.yaml", rule);

    app.awaitStderr("size: is no longer set, but App#size keeps its last value");
    assertThat(app.ask("sizes")).isEqualTo("2 2 -1");
    app.ask("set size 6");
    app.ask("unset size");
    assertThat(app.ask("sizes")).isEqualTo("2 2 -1");
    assertThat(app.ask("problems")).contains("keeps its last value");
  }

  @Test
  void eachInstanceGetsBackWhatTheAppLastGaveItHoweverItWroteIt() {
    String rules =
        "Lamina: {Inject: [{field: 'Box#size', key: n}, {field: 'Box#limit', key: n}, {field: 'Box#name', key: n}]}\n";
    box.write("appsettings.yaml", rules);
    box.compile(
        Repl.SOURCE,
        """
        public class Box {
          static double limit = 0.5;
          long size = 1;
          String name;
          void resize(long given) { size = given; limit = given; }
          void check() { if (name == null) name = "auto"; }
          public String toString() { return size + ":" + name; }
        }
        """,
        """
        import java.util.List;
        public class App {
          public static void main(String[] arguments) throws Exception {
            Box bySetter = new Box(), directly = new Box(), untouched = new Box();
            bySetter.check();
            Repl.serve(words -> {
              if (words[0].equals("write")) {
                bySetter.resize(Long.parseLong(words[1]));
                directly.size = Long.parseLong(words[2]);
              }
              return List.of(bySetter, directly, untouched) + " " + Box.limit;
            });
          }
        }
        """);
    Jvm app = box.start("debounce=10ms", "App");

    app.ask("write 2 3");
    app.ask("set n 7");
    assertThat(app.ask("all")).isEqualTo("[7:7, 7:7, 7:7] 7.0");
    app.ask("set n 8");
    app.ask("unset n");
    assertThat(app.ask("all")).isEqualTo("[2:auto, 3:null, 1:null] 2.0");

    app.ask("set n 7");
    app.ask("write 7 4");
    app.ask("unset n");
    assertThat(app.ask("all"))
        .as("written during the override")
        .isEqualTo("[7:auto, 4:null, 1:null] 7.0");

    box.write("appsettings.yaml", rules + "n: 5");
    app.awaitAnswer("all", "[5:5, 5:5, 5:5] 5.0");
    app.ask("write 2 3");
    app.ask("set n 9");
    app.ask("unset n");
    assertThat(app.ask("all"))
        .as("written since the file's value")
        .isEqualTo("[2:5, 3:5, 5:5] 2.0");

    box.write("appsettings.yaml", rules + "n: 6");
    app.awaitAnswer("all", "[6:6, 6:6, 6:6] 6.0");
    box.write("appsettings.yaml", rules);
    app.awaitAnswer("all", "[2:auto, 3:null, 1:null] 2.0");
  }

  @Test
  void ruleThatCannotWorkIsReportedAndTheAppRunsOn() {
    box.compile(
        Repl.SOURCE,
        """
        package shop;

        public class Pool {
          static final int LIMIT = 10;
          int maxSize = 1;
          int timeout = 2;
          Runnable task;
          public static class Inner { static String name = "own"; }

          @Override public String toString() { return LIMIT + " " + maxSize + " " + timeout + " " + task + " " + Inner.name; }
        }
        """,
        """
        public class App {
          public static void main(String[] arguments) throws Exception {
            Repl.serve(words -> new shop.Pool().toString());
          }
        }
        """);
    box.write(
        "appsettings.yaml",
        """
        Lamina:
          Inject:
            - {field: "shop.Pool#maxSise", key: a}
            - {field: "shop.Pool#LIMIT", key: a}
            - {field: "shop.Pool#task", key: a}
            - {field: "shop.Pool#timeout", key: word}
            - {field: "shop.Pool.Inner#name", key: word}
        a: 5
        word: text
        """);
    Jvm app = box.start("", "App");

    assertThat(app.ask("pool")).as("%s", app).isEqualTo("10 1 2 null text");
    assertThat(app.ask("problems"))
        .contains(
            "has no field maxSise; did you mean maxSize?",
            "shop.Pool#LIMIT",
            "Runnable",
            "word: \"text\"");
    assertThat(app.finish().stderr()).contains("maxSise", "LIMIT", "Runnable");
  }

  @Test
  void malformedRulesStopTheStart() {
    box.compile(Repl.SOURCE);
    box.write(
        "appsettings.yaml",
        """
        Lamina:
          Inject:
            - {field: shop.Pool.size, key: a}
            - {field: "java.lang.Thread#name", key: a}
        """);

    Jvm app = box.start("", "Repl");

    assertThat(app.exitCode()).isEqualTo(78);
    assertThat(app.stderr())
        .contains("appsettings.yaml:3", "is no rule", "appsettings.yaml:4", "belongs to the JDK");
  }
}
