package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A running Spring app that knows nothing of Lamina, and its operator. */
final class SpringApp {
  /**
   * {@code Talk.serve(context)} evaluates SpEL in the app, and calls the MBeans from there, which
   * spares a JVM for each question.
   */
  static final String TALK =
      """
      package shop;
      import java.io.*;
      import java.util.*;
      import javax.management.*;
      import org.springframework.context.ConfigurableApplicationContext;
      import org.springframework.context.expression.BeanFactoryResolver;
      import org.springframework.expression.spel.standard.SpelExpressionParser;
      import org.springframework.expression.spel.support.StandardEvaluationContext;
      public class Talk {
        public static ConfigurableApplicationContext context;
        public static void serve() throws Exception {
          // What runs on the main thread would count as the app's start.
          var talking = new java.util.concurrent.FutureTask<Void>(() -> { answerAll(); return null; });
          new Thread(talking, "talk").start();
          talking.get();
        }
        static void answerAll() throws Exception {
          BufferedReader in = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
          for (String line; (line = in.readLine()) != null; ) {
            String[] marked = line.split(" ", 2);
            Object answer;
            try {
              answer = answer(marked[1].split("\\t", -1));
            } catch (Exception e) {
              answer = "THROWN " + (e instanceof JMRuntimeException ? e.getCause() : e);
            }
            System.out.println(marked[0] + " " + String.valueOf(answer).replace("\\n", "\\\\n"));
          }
          System.exit(0);
        }
        static Object answer(String[] words) throws Exception {
          if (words[0].equals("value")) {
            StandardEvaluationContext scope = new StandardEvaluationContext(context);
            if (context != null) scope.setBeanResolver(new BeanFactoryResolver(context));
            return new SpelExpressionParser().parseExpression(words[1]).getValue(scope);
          }
          MBeanServer server = java.lang.management.ManagementFactory.getPlatformMBeanServer();
          ObjectName config = new ObjectName("dev.lamina:type=Config");
          while (!server.isRegistered(config)) Thread.yield();
          if (words[0].equals("attribute")) {
            Object value = server.getAttribute(config, words[1]);
            return value instanceof String[] lines ? String.join("\\n", lines) : value;
          } else if (words[0].equals("sections")) {
            return server.queryNames(new ObjectName("dev.lamina:type=Section,*"), null);
          }
          String[] arguments = Arrays.copyOfRange(words, 1, words.length);
          String[] signature = new String[arguments.length];
          Arrays.fill(signature, "java.lang.String");
          return server.invoke(config, words[0], arguments, signature);
        }
      }
      """;

  /** The main class, in whose package Boot finds the components. */
  static final String MAIN =
      """
      package shop;
      @org.springframework.boot.autoconfigure.SpringBootApplication
      public class Main {
        public static void main(String[] arguments) throws Exception {
          Talk.context = org.springframework.boot.SpringApplication.run(Main.class, arguments);
          Talk.serve();
        }
      }
      """;

  /** The start of a source file, with the imports that beans usually need. */
  static final String HEAD =
      """
      package shop;
      import java.time.*;
      import java.util.*;
      import org.springframework.beans.factory.annotation.*;
      import org.springframework.boot.context.properties.*;
      import org.springframework.context.annotation.*;
      import org.springframework.stereotype.Component;
      """;

  final Jvm jvm;
  private final Sandbox box;

  private SpringApp(Sandbox box, Jvm jvm) {
    this.box = box;
    this.jvm = jvm;
  }

  static void compile(Sandbox box, List<Path> jars, String... sources) {
    String[] all = Stream.concat(Stream.of(TALK, MAIN), Stream.of(sources)).toArray(String[]::new);
    box.use(jars).compileTo("classes", List.of("-parameters"), all);
  }

  /** Starts it under the agent. Flags that start with two dashes are the app's arguments. */
  static SpringApp start(Sandbox box, String options, String... flags) {
    return run(
        box,
        "shop.Main",
        Stream.concat(Stream.of(Sandbox.agent(options)), Stream.of(flags)).toArray(String[]::new));
  }

  static SpringApp run(Sandbox box, String mainClass, String... flags) {
    List<String> command = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    Stream.of(flags).filter(flag -> !flag.startsWith("--")).forEach(command::add);
    command.addAll(List.of("-cp", box.classPath(), mainClass));
    Stream.of(flags).filter(flag -> flag.startsWith("--")).forEach(command::add);
    SpringApp app = new SpringApp(box, box.tool("java", command));
    assertThat(app.value("1")).isEqualTo("1");
    return app;
  }

  void attach() {
    Jvm attach = box.lamina("attach", "--pid", String.valueOf(jvm.pid()));
    assertThat(attach.exitCode()).as("%s", attach).isZero();
  }

  /** Evaluates SpEL in the app, where {@code @name} is a bean. */
  String value(String expression) {
    String answer = jvm.ask("value\t" + expression);
    assertThat(answer).doesNotStartWith("THROWN");
    return answer;
  }

  void awaitValue(String expression, String expected) {
    jvm.awaitAnswer("value\t" + expression, expected);
  }

  String property(String name) {
    return value("environment.getProperty('" + name + "')");
  }

  String attribute(String name) {
    return jvm.ask("attribute\t" + name);
  }

  void awaitAttribute(String name, String part) {
    Jvm.await().untilAsserted(() -> assertThat(attribute(name)).contains(part));
  }

  /** Calls an operation of the Config MBean, which may be refused. */
  String attempt(String... words) {
    return jvm.ask(String.join("\t", words));
  }

  String call(String... words) {
    String answer = attempt(words);
    assertThat(answer).doesNotStartWith("THROWN");
    return answer;
  }

  String refused(String... words) {
    String answer = attempt(words);
    assertThat(answer).startsWith("THROWN java.lang.IllegalArgumentException");
    return answer;
  }

  /** Returns the lines of an answer that are verdicts, with single blanks. */
  static List<String> verdicts(String answer) {
    return answer
        .lines()
        .filter(line -> line.matches("(applied|next read|needs restart|unread) .*"))
        .map(line -> line.replaceAll(" +", " "))
        .toList();
  }

  /** Returns the rows of a table of {@code show}, each as key, value and origin. */
  static List<List<String>> rows(String table) {
    return table.lines().skip(1).map(line -> List.of(line.split(" {2,}", -1))).toList();
  }

  /** Returns what {@code show} has, by the names that Spring gives the keys. */
  Map<String, String> shown() {
    Map<String, String> shown = new TreeMap<>();
    for (List<String> row : rows(call("show", "", "", ""))) {
      shown.put(
          row.get(0).replaceAll(":(\\d+)", "[$1]").replace(':', '.'),
          row.size() == 3 ? row.get(1) : "");
    }
    return shown;
  }
}
