package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a JVM has once, and fixes at first use, must still be the app's to choose. */
class JvmSingletonsIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void appGetsItsOwnLogManagerAndMBeanServerHoweverLateItChoosesThem() {
    box.use(Libraries.of("jboss"))
        .compile(
            Repl.SOURCE,
            """
            import javax.management.*;

            public class Builder extends MBeanServerBuilder {
              @Override public MBeanServer newMBeanServer(String domain, MBeanServer outer, MBeanServerDelegate delegate) {
                return super.newMBeanServer("the-apps-own", outer, delegate);
              }
            }
            """,
            """
            import java.lang.management.ManagementFactory;
            import java.util.logging.*;
            import javax.management.ObjectName;

            public class App {
              public static void main(String[] arguments) throws Exception {
                Repl.serve(words -> switch (words[0]) {
                  case "choose" -> {
                    System.setProperty("java.util.logging.manager", "org.jboss.logmanager.LogManager");
                    System.setProperty("javax.management.builder.initial", "Builder");
                    yield LogManager.getLogManager().getClass().getName() + " "
                        + ManagementFactory.getPlatformMBeanServer().getDefaultDomain();
                  }
                  case "mbean" -> ManagementFactory.getPlatformMBeanServer().isRegistered(new ObjectName(words[1]));
                  case "fine" -> { System.gc(); yield Logger.getLogger(words[1]).isLoggable(Level.FINE); }
                  case "own" -> { Logger.getLogger(words[1]).setLevel(Level.parse(words[2])); yield "ok"; }
                  default -> "ready";
                });
              }
            }
            """);
    box.write("appsettings.json", "{\"Logging\": {\"LogLevel\": {\"com.shop\": \"Debug\"}}}");
    Jvm app = box.start("", "App");
    app.ask("ready");
    // By its answer, the agent has looked for an MBean server, and has listed the loggers.
    assertThat(box.lamina("level", "--pid", String.valueOf(app.pid())).exitCode()).isZero();

    assertThat(app.ask("choose")).isEqualTo("org.jboss.logmanager.LogManager the-apps-own");
    app.awaitAnswer("mbean dev.lamina:type=Config", "true");
    app.awaitAnswer("mbean dev.lamina:type=Logging", "true");
    assertThat(app.ask("fine com.shop.Cart")).isEqualTo("true");
    assertThat(app.ask("fine org.other")).isEqualTo("false");
    app.ask("own com.shop SEVERE");
    assertThat(app.ask("fine com.shop.Cart")).isEqualTo("true");
    box.write("appsettings.json", "{}");
    app.awaitAnswer("fine com.shop.Cart", "false");
    assertThat(app.finish().stderr()).isEmpty();
  }

  @Test
  void systemPropertiesAreSetBeforeMainAndKeptCurrent() {
    box.compile(
        Repl.SOURCE,
        """
        public class App {
          static final String atStart = System.getProperty("http.proxyHost") + " " + java.util.TimeZone.getDefault().getID();

          public static void main(String[] arguments) throws Exception {
            Repl.serve(words -> words.length > 1 ? System.getProperty(words[1]) : atStart);
          }
        }
        """);
    box.write(
        "appsettings.yaml",
        """
        SystemProperties:
          http.proxyHost: proxy
          user.timezone: Asia/Tokyo
          user.name: shop
          shop: {mode: file}
          tool.option: file
        """);
    box.variables.put("JAVA_TOOL_OPTIONS", "-Dtool.option=explicit");
    Jvm app = box.start("", "-Dshop.mode=explicit", "App");

    assertThat(app.ask("start")).isEqualTo("proxy Asia/Tokyo");
    assertThat(app.ask("property user.name")).as("a default of the JVM is no -D").isEqualTo("shop");
    assertThat(app.ask("property shop.mode")).isEqualTo("explicit");
    assertThat(app.ask("property tool.option")).isEqualTo("explicit");
    assertThat(app.ask("set SystemProperties:x 1")).contains("only if the overrides option");

    box.write("appsettings.yaml", "SystemProperties: {http.proxyHost: '${nowhere.defined}'}");
    app.awaitStderr("has a placeholder that nothing resolves");
    assertThat(app.ask("property http.proxyHost")).isEqualTo("proxy");

    box.write("appsettings.yaml", "SystemProperties: {http.proxyHost: other}");
    app.awaitAnswer("property http.proxyHost", "other");
    assertThat(app.ask("property user.name")).isEqualTo(System.getProperty("user.name"));
    assertThat(app.ask("property user.timezone")).isEqualTo("null");
    assertThat(app.ask("property shop.mode")).isEqualTo("explicit");
  }
}
