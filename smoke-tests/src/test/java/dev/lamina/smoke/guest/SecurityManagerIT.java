package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecurityManagerIT {
  private static final String GRANT =
      "grant codeBase \"file:" + Sandbox.JAR + "\" { permission java.security.AllPermission; };";

  /** The plug-in's loader can't see the system's, and the plug-in has no permission. */
  private static final String SERVER =
      """
      import java.io.File;
      import java.net.*;
      import java.util.*;
      import java.util.function.Function;

      public class Server {
        @SuppressWarnings({"removal", "unchecked"})
        public static void main(String[] paths) throws Exception {
          if (System.getSecurityManager() == null) System.setSecurityManager(new SecurityManager());
          List<URL> urls = new ArrayList<>();
          for (String path : paths) urls.add(new File(path).toURI().toURL());
          var loader = new URLClassLoader(urls.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
          var plugin = (Function<String, String>) loader.loadClass("shop.Plugin").getConstructor().newInstance();
          Repl.serve(words -> plugin.apply(words[0]));
        }
      }
      """;

  private static final String PLUGIN =
      """
      package shop;

      import dev.lamina.*;
      import java.util.logging.*;

      public class Plugin implements java.util.function.Function<String, String> {
        record Pool(int size) {}

        @Setting("pool") private static Pool pool;
        @Setting("greeting") private String greeting = "none";
        @Setting("pool:size") static Live<Integer> live;
        static final org.slf4j.Logger logback = new ch.qos.logback.classic.LoggerContext().getLogger("shop.A");
        static final Logger jul = Logger.getLogger("shop.B");
        static volatile int heard;

        public Plugin() { live.onChange((old, size) -> heard = size); }

        public String apply(String command) {
          if (command.equals("home")) return System.getProperty("user.home");
          if (command.equals("change")) {
            Lamina.config().overrides().persist("pool:size", "7");
            Lamina.config().overrides().set("logging.level.shop", "info");
          }
          return greeting + " " + pool.size() + " " + Lamina.config().get("pool", Pool.class).size()
              + " " + heard + " " + logback.isTraceEnabled() + " " + jul.isLoggable(Level.FINE);
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void needsAJavaThatHasOne() {
    assumeTrue(Sandbox.jdkVersion() < 24);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Djava.security.manager", "-Djava.security.manager=allow"})
  void codeWithoutPermissionsFollowsTheConfiguration(String flag) throws IOException {
    box.compile(Repl.SOURCE, SERVER);
    String serverPath = box.classPath();
    box.use(Libraries.of("logback")).compileTo("plugin", List.of(), PLUGIN);
    String yaml = "greeting: %s\npool.size: 5\nlogging.level.shop: trace";
    box.write("appsettings.yaml", yaml.formatted("hello"));
    // A manager that the app installs itself needs no grant for the agent.
    box.write(
        "policy",
        (flag.endsWith("allow") ? "" : GRANT)
            + GRANT.replace(Sandbox.JAR.toString(), box.folder + "/classes/")
            + "grant { permission java.util.PropertyPermission \"logback.*\", \"read\"; };");
    List<String> command =
        new ArrayList<>(
            List.of(Sandbox.agent("state=state"), flag, "-Djava.security.policy=policy"));
    command.addAll(List.of("-cp", serverPath, "Server", "plugin", Libraries.api().toString()));
    Libraries.of("logback").forEach(jar -> command.add(jar.toString()));
    Jvm app = box.tool("java", command);

    assertThat(app.ask("show")).isEqualTo("hello 5 5 0 true true");
    assertThat(app.ask("home")).contains("AccessControlException");
    assertThat(app.ask("change")).startsWith("hello 7 7");
    box.write("appsettings.yaml", yaml.formatted("hi"));
    app.awaitAnswer("show", "hi 7 7 7 false false");
    Jvm level = box.lamina("level", "shop", "TRACE", "--pid", String.valueOf(app.pid()));
    assertThat(level.exitCode()).as("%s", level).isZero();
    assertThat(app.ask("show")).isEqualTo("hi 7 7 7 true true");
    assertThat(app.ask("problems")).isEqualTo("[]");
    assertThat(app.exitCode()).isZero();
    assertThat(app.stderr()).doesNotContain("Exception");
  }

  /** JBoss Modules starts WildFly. What follows its jar is what MODULE_OPTS holds. */
  @Test
  void jbossModulesTakesTheAgentAsAFlagOrAsAModule() {
    box.compile(
        """
        public class App {
          @dev.lamina.Setting("greeting") static String greeting = "none";
          public static void main(String[] arguments) {
            @SuppressWarnings("removal") Object manager = System.getSecurityManager();
            System.out.print(greeting + (manager == null ? "" : " " + manager.getClass().getName()));
          }
        }
        """);
    box.write("appsettings.yaml", "greeting: hello");
    box.write(
        "modules/shop/main/module.xml",
        """
        <module xmlns="urn:jboss:module:1.9" name="shop">
          <main-class name="App"/>
          <resources><resource-root path="../../../classes"/></resources>
        </module>
        """);
    // Like WildFly's, it lets nobody replace it.
    box.compile(
        """
        @SuppressWarnings("removal")
        public class Manager extends SecurityManager {
          @Override public void checkPermission(java.security.Permission asked) {
            if (asked.implies(new RuntimePermission("setSecurityManager"))) throw new SecurityException();
            super.checkPermission(asked);
          }
        }
        """);
    box.write("classes/META-INF/services/java.lang.SecurityManager", "Manager");
    String modules = Libraries.jar("jboss-modules", "jboss-modules").toString();
    String launcher = "-javaagent:" + modules;
    String agent = Sandbox.agent("dir=.");

    Jvm inJavaOpts = box.java(agent, "-jar", modules, "-secmgr", "-mp", "modules", "shop");
    Jvm asModule = box.java(launcher, "-jar", modules, agent, "-mp", "modules", "shop");
    Jvm asManagedModule =
        box.java(launcher, "-jar", modules, agent, "-secmgr", "-mp", "modules", "shop");

    assertThat(inJavaOpts.finish().stdout()).as("%s", inJavaOpts).isEqualTo("hello Manager");
    assertThat(asModule.finish().stdout()).as("%s", asModule).isEqualTo("hello");
    assertThat(asManagedModule.finish().stdout())
        .as("%s", asManagedModule)
        .isEqualTo("hello Manager");
  }

  @Test
  void withoutTheGrantTheAgentAndTheCommandSaySo() {
    box.compile(Repl.SOURCE);
    Jvm refused = box.start("dir=.", "-Djava.security.manager", "Repl");
    assertThat(refused.exitCode()).isEqualTo(78);
    assertThat(refused.stderr()).contains(GRANT);

    box.variables.put("JAVA_TOOL_OPTIONS", Sandbox.agent(""));
    Jvm app = box.java("-Djava.security.manager", "-cp", box.classPath(), "Repl");
    app.awaitStderr("the app runs without the agent");
    assertThat(app.stderr()).contains(GRANT);
    assertThat(box.lamina("status", "--pid", String.valueOf(app.pid())).stderr())
        .contains("the security manager denies it")
        .doesNotContain("jmx=off");
  }
}
