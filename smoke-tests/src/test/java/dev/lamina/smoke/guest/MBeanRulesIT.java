package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Rules that tie an attribute of the app's MBeans to a key. */
class MBeanRulesIT {
  private static final String APP =
      """
      import java.util.*;
      import javax.management.*;

      public class App {
        public interface PoolMBean {
          int getSize(); void setSize(int size);
          int getMost();
          String getToken(); void setToken(String token);
          String getLabel(); void setLabel(String label);
        }
        public static class Pool implements PoolMBean {
          volatile int size; final int most; volatile String label;
          Pool(int size, int most) { this.size = size; this.most = most; }
          public int getSize() { return size; }
          public void setSize(int wanted) {
            size = wanted == 13 ? 12 : wanted;
            if (wanted > most) throw new IllegalArgumentException("too many");
          }
          public int getMost() { return most; }
          public String getToken() { return "own"; }
          public void setToken(String token) { throw new IllegalArgumentException(token.toUpperCase()); }
          public String getLabel() { return label; }
          public void setLabel(String label) { this.label = Objects.requireNonNull(label); }
        }
        static final List<Pool> pools = List.of(new Pool(3, 100), new Pool(4, 50), new Pool(5, 15));
        static MBeanServer server;

        public static void main(String[] arguments) throws Exception {
          Repl.serve(words -> {
            if (words[0].equals("servers")) return MBeanServerFactory.findMBeanServer(null).size();
            if (words[0].equals("sizes")) return pools.stream().map(Pool::getSize).toList();
            Pool pool = pools.get(Integer.parseInt(words[1]));
            ObjectName name = new ObjectName("toy:type=Pool,name=p" + words[words.length - 1]);
            if (server == null) server = MBeanServerFactory.createMBeanServer();
            switch (words[0]) {
              case "register" -> server.registerMBean(pool, name);
              case "unregister" -> server.unregisterMBean(name);
              case "own" -> pool.setSize(Integer.parseInt(words[2]));
            }
            return pool.label;
          });
        }
      }
      """;

  private static final String SIZE = rule("Size", "size");

  @RegisterExtension final Sandbox box = new Sandbox();

  private static String rule(String attribute, String key) {
    return "- {mbean: 'toy:type=Pool,*', attribute: " + attribute + ", key: '" + key + "'}\n";
  }

  private void write(String rules, String values) {
    box.write("appsettings.yaml", "Lamina:\n Inject:\n" + rules.indent(2) + values);
  }

  private Jvm start(String options) {
    return box.compile(Repl.SOURCE, APP).start(options, "-XX:TieredStopAtLevel=1", "App");
  }

  @Test
  void attributesFollowTogetherAndGetBackWhatTheAppGaveThem() {
    write(SIZE, "size: 10");
    Jvm app = start("jmx=off");
    app.ask("set size 11");
    app.ask("unset size");
    assertThat(app.ask("servers")).isEqualTo("0");
    app.ask("register 0");
    app.awaitAnswer("sizes", "[10, 4, 5]");
    app.ask("register 1");
    app.awaitAnswer("sizes", "[10, 10, 5]");

    assertThat(app.ask("set size many")).contains("\"many\"");
    assertThat(app.ask("set size 70")).contains("name=p1#Size refused it: too many");
    assertThat(app.ask("sizes")).isEqualTo("[10, 10, 5]");
    assertThat(app.ask("get size")).isEqualTo("10");

    app.ask("set size 20");
    app.ask("register 2");
    app.awaitStderr("name=p2#Size refused it: too many; choose another value");
    assertThat(app.ask("sizes")).isEqualTo("[20, 20, 5]");
    app.ask("unset size");
    assertThat(app.ask("sizes")).isEqualTo("[10, 10, 10]");
    assertThat(app.ask("problems")).isEqualTo("[]");

    app.ask("own 1 7");
    app.ask("unregister 0");
    write(SIZE, "");
    app.awaitAnswer("sizes", "[10, 7, 5]");
    app.ask("register 0");
    app.awaitAnswer("sizes", "[3, 7, 5]");
  }

  @Test
  void anotherMBeanUnderTheSameNameKeepsItsOwnValueAndCannotHoldAnOverride() {
    write(SIZE, "size: 20");
    Jvm app = start("");
    app.ask("register 0");
    app.awaitAnswer("sizes", "[20, 4, 5]");
    app.ask("set size 9");
    app.ask("unregister 0");
    app.ask("register 2 0");
    app.awaitAnswer("sizes", "[9, 4, 9]");

    assertThat(app.ask("unset size")).isEqualTo("ok");
    assertThat(app.ask("sizes")).isEqualTo("[9, 4, 5]");
    assertThat(app.ask("problems")).contains("appsettings.yaml:4", "too many");
  }

  @Test
  void anMBeanThatWasStillStartingGetsTheValueAgainUnlessTheAppHasSetItsOwn() {
    write(SIZE, "size: 10");
    box.compile(
        Repl.SOURCE,
        """
        import java.util.*;
        import javax.management.*;

        public class App {
          public interface PoolMBean { int getSize(); void setSize(int size); }

          /** It has copied its size already, and its start ends just after the first write. */
          public static class Pool implements PoolMBean {
            final int afterStart;
            volatile int size = 3, inUse = 3, writes;
            Pool(int afterStart) { this.afterStart = afterStart; }
            public int getSize() {
              int now = size;
              if (writes == 1 && afterStart > 0) size = inUse = afterStart;
              return now;
            }
            public void setSize(int wanted) {
              size = wanted;
              if (writes > 0) inUse = wanted;
              writes++;
            }
            public String toString() { return inUse + " after " + writes; }
          }

          public static void main(String[] arguments) throws Exception {
            List<Pool> pools = List.of(new Pool(7), new Pool(0));
            MBeanServer server = MBeanServerFactory.createMBeanServer();
            for (Pool pool : pools) {
              server.registerMBean(pool, new ObjectName("toy:type=Pool,name=p" + pools.indexOf(pool)));
            }
            Repl.serve(words -> pools);
          }
        }
        """);
    Jvm app = box.start("", "-XX:TieredStopAtLevel=1", "App");

    app.awaitAnswer("pools", "[7 after 1, 10 after 2]");
    assertThat(app.ask("problems")).isEqualTo("[]");
  }

  @Test
  void afterAttachTheVerdictsSayWhatWasReadBack() {
    write(SIZE, "size: 10");
    Jvm app = box.compile(Repl.SOURCE, APP).java("-cp", box.classPath(), "App");
    app.ask("register 0");
    app.ask("register 1");
    String pid = "" + app.pid();
    box.lamina("attach", "--pid", pid);
    app.awaitAnswer("sizes", "[10, 10, 5]");

    app.ask("own 1 7");
    assertThat(box.lamina("explain", "size", "--pid", pid).stdout())
        .containsPattern("applied +toy:type=Pool,name=p0#Size")
        .containsPattern("needs restart +toy:type=Pool,name=p1#Size .the app has set");
    assertThat(box.lamina("set", "size", "13", "--pid", pid).stdout())
        .contains("reads back as another")
        .doesNotContain("applied");
    app.ask("unset size");
    write(SIZE, "");
    app.awaitAnswer("sizes", "[3, 7, 5]");
  }

  @Test
  void whatCannotBeWrittenOrGivenBackIsAProblemWithoutSecrets() {
    write(
        rule("Sise", "a")
            + rule("Most", "b")
            + rule("Label", "c")
            + rule("Token", "password")
            + SIZE
            + rule("size", "d"),
        "c: x\nd: 9\n");
    Jvm app = start("");
    app.ask("register 0");

    app.awaitStderr("#size follows an earlier rule");
    assertThat(app.ask("problems"))
        .contains(
            "appsettings.yaml:3: a: toy:type=Pool,name=p0#Sise does not exist; did you mean Size?",
            "appsettings.yaml:4: b: toy:type=Pool,name=p0#Most is read-only",
            "#Label has a value that its own setter refuses");
    assertThat(app.ask("label 0")).isEqualTo("null");
    assertThat(app.ask("sizes")).isEqualTo("[3, 4, 5]");
    assertThat(app.ask("set password hunter-two"))
        .contains("#Token refused it")
        .doesNotContainIgnoringCase("hunter");
  }

  @Test
  void malformedRulesFailTheCheckAndStopTheStart() {
    write(SIZE, "");
    assertThat(box.lamina("check", "--strict").exitCode()).isZero();
    write("- {mbean: 'toy:type=Pool', key: a}\n- {mbean: toy, attribute: Size, key: a}\n", "");

    for (Jvm run : List.of(box.lamina("check"), start(""))) {
      assertThat(run.exitCode()).isIn(1, 78);
      assertThat(run.stderr())
          .contains("appsettings.yaml:3", "is no rule", "appsettings.yaml:4", "is no object name");
    }
  }

  @Test
  void aRuleForAFieldLoadsNoneOfThis() throws IOException {
    write("- {field: 'App#unknown', key: a}\n", "");
    Jvm app =
        box.compile(Repl.SOURCE).start("jmx=off", "-Xlog:class+load:file=classes.log", "Repl");

    assertThat(app.exitCode()).isZero();
    assertThat(Files.readString(box.folder.resolve("classes.log")))
        .contains("InjectRules")
        .doesNotContain("agent.mbean", "javax.management");
  }

  @Test
  void tomcatsThreadLimitFollowsAKeyAndComesBack() {
    String rule =
        "- {mbean: 'Tomcat:type=ThreadPool,name=*', attribute: maxThreads, key: threads}\n";
    write(rule, "threads: 40");
    box.use(Libraries.of("tomcat"))
        .compile(
            Repl.SOURCE,
            """
            import java.util.Arrays;
            import java.util.stream.Collectors;
            import org.apache.catalina.connector.Connector;
            import org.apache.catalina.startup.Tomcat;
            import org.apache.tomcat.util.threads.ThreadPoolExecutor;

            public class App {
              public static void main(String[] arguments) throws Exception {
                Tomcat tomcat = new Tomcat();
                tomcat.setConnector(connector());
                tomcat.start();
                Repl.serve(words -> {
                  for (int i = 0; words[0].equals("add") && i < 20; i++) {
                    tomcat.getService().addConnector(connector());
                  }
                  return Arrays.stream(tomcat.getService().findConnectors())
                      .map(each -> (ThreadPoolExecutor) each.getProtocolHandler().getExecutor())
                      .map(pool -> "" + pool.getMaximumPoolSize())
                      .distinct()
                      .collect(Collectors.joining(" and "));
                });
              }

              static Connector connector() {
                Connector connector = new Connector();
                connector.setPort(0);
                connector.setProperty("address", "127.0.0.1");
                connector.setProperty("maxThreads", "77");
                return connector;
              }
            }
            """);
    Jvm app = box.start("", "-XX:TieredStopAtLevel=1", "App");
    app.awaitAnswer("limit", "40");
    // A connector registers its MBean, and then builds its pool, just as the value arrives.
    app.ask("add");
    app.awaitAnswer("limit", "40");

    assertThat(app.ask("set threads 25")).isEqualTo("ok");
    assertThat(app.ask("limit")).isEqualTo("25");
    assertThat(app.ask("set threads 0")).contains("refused it");
    assertThat(app.ask("limit")).isEqualTo("25");
    app.ask("unset threads");
    write(rule, "");
    app.awaitAnswer("limit", "77");
    assertThat(app.ask("problems")).isEqualTo("[]");
  }
}
