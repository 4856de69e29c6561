package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OtherAgentsIT {
  private static final String APP =
      """
      import ch.qos.logback.classic.Logger;
      import dev.lamina.Setting;
      import org.mockito.Mockito;

      public class App {
        static final class Checkout implements java.io.Serializable {
          @Setting("limit") static long limit = 1;
          @Setting("retries") private int retries = 3;
          int retries() { return retries > 100 ? 100 : retries; }
        }

        public static void main(String[] arguments) throws Exception {
          Checkout real = new Checkout();
          Logger logger = (Logger) org.slf4j.LoggerFactory.getLogger("shop");
          Repl.serve(words -> switch (words[0]) {
            case "mock" -> {
              Checkout mock = Mockito.mock(Checkout.class);
              Mockito.when(mock.retries()).thenReturn(42);
              // This retransforms a class that has a hook.
              Mockito.mock(Logger.class);
              yield mock.retries() + " " + Mockito.spy(real).retries();
            }
            case "covered" -> {
              Object agent = Class.forName("org.jacoco.agent.rt.RT").getMethod("getAgent").invoke(null);
              byte[] data = (byte[]) Class.forName("org.jacoco.agent.rt.IAgent")
                  .getMethod("getExecutionData", boolean.class).invoke(agent, false);
              yield new String(data, "ISO-8859-1").contains("App$Checkout");
            }
            default -> real.retries() + " " + new Checkout().retries() + " " + Checkout.limit + " " + logger.getEffectiveLevel();
          });
        }
      }
      """;

  /** It is its own agent, which does to Logback's hooked class what debuggers and profilers do. */
  private static final String REDEFINING_APP =
      """
      import ch.qos.logback.classic.Logger;
      import java.lang.instrument.*;
      import java.security.ProtectionDomain;

      public class App implements ClassFileTransformer {
        static Instrumentation jvm;
        static byte[] seen;

        public static void premain(String options, Instrumentation given) {
          jvm = given;
          // Lamina then finds logging that has started, and takes part in each retransformation.
          if ("jul".equals(options)) java.util.logging.Logger.getLogger("early");
          if ("logback".equals(options)) org.slf4j.LoggerFactory.getLogger("early");
        }

        public byte[] transform(ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] bytes) {
          if (type == Logger.class) seen = bytes;
          return null;
        }

        public static void main(String[] arguments) throws Exception {
          Logger first = (Logger) org.slf4j.LoggerFactory.getLogger("first");
          jvm.addTransformer(new App(), true);
          Repl.serve(words -> {
            switch (words[0]) {
              case "retransformed" -> jvm.retransformClasses(Logger.class);
              case "copied" -> jvm.redefineClasses(new ClassDefinition(Logger.class, seen));
              default -> jvm.redefineClasses(new ClassDefinition(Logger.class, Logger.class.getResourceAsStream("Logger.class").readAllBytes()));
            }
            return first.getLoggerContext().getLogger(words[0]).getLevel();
          });
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void jacocoAndMockitoWorkOnWovenClassesInEitherOrder(boolean laminaFirst) {
    box.use(Libraries.of("mockito", "logback")).compile(Repl.SOURCE, APP);
    box.write("appsettings.yaml", "retries: 5\nlimit: 7\nlogging.level.shop: warn");
    List<String> command = new ArrayList<>();
    command.add(
        "-javaagent:"
            + Libraries.jar("jacoco", "")
            + "=output=none,includes=App*:ch.qos.logback.classic.Logger");
    command.add("-javaagent:" + Libraries.jar("mockito", "mockito-core"));
    command.add(laminaFirst ? 0 : 2, Sandbox.agent(""));
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", box.classPath(), "App"));
    Jvm app = box.tool("java", command);

    assertThat(app.ask("state")).as("%s", app).isEqualTo("5 5 7 WARN");
    assertThat(app.ask("mock")).isEqualTo("42 5");
    app.ask("set retries 6");
    app.ask("set limit 8");
    app.ask("set logging.level.shop error");
    assertThat(app.ask("state")).isEqualTo("6 6 8 ERROR");
    box.write("appsettings.yaml", "other: 1");
    app.ask("unset retries");
    app.ask("unset limit");
    app.ask("unset logging.level.shop");
    app.awaitAnswer("state", "3 3 1 DEBUG");
    assertThat(app.ask("covered")).isEqualTo("true");
    assertThat(app.ask("problems")).isEqualTo("[]");
    assertThat(app.finish().stderr()).doesNotContain("Exception", "Error");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nothing", "jul", "logback"})
  void aHookedClassCanBeRedefinedAndKeepsItsHooks(String startedBeforeLamina) {
    box.use(Libraries.of("logback")).compile(Repl.SOURCE, REDEFINING_APP);
    box.write(
        "appsettings.yaml", "logging.level: {retransformed: warn, copied: warn, original: warn}");
    box.write(
        "manifest",
        "Premain-Class: App\nCan-Redefine-Classes: true\nCan-Retransform-Classes: true\n");
    assertThat(box.tool("jar", List.of("cfm", "other.jar", "manifest")).exitCode()).isZero();
    String other = "-javaagent:other.jar=" + startedBeforeLamina;
    Jvm app = box.tool("java", List.of(other, Sandbox.agent(""), "-cp", box.classPath(), "App"));

    for (String way : List.of("retransformed", "copied", "original")) {
      assertThat(app.ask(way)).as(way).isEqualTo("WARN");
    }
    assertThat(app.ask("problems")).isEqualTo("[]");
  }
}
