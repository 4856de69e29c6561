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
