package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ClassLoadersIT {
  private static final String STATUS =
      """
      package shop;

      import dev.lamina.Setting;

      public class Status implements java.util.function.Supplier<String> {
        private record Pool(int size) {}

        @Setting("pool") private static Pool pool;
        @Setting("greeting") private String greeting = "none";

        public String get() {
          return greeting + " " + pool.size() + " " + org.slf4j.LoggerFactory.getLogger("shop.Cart").isTraceEnabled();
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private void followsChanges(Jvm app) {
    assertThat(app.ask("status")).as("%s", app).isEqualTo("hello 5 true");
    box.write("appsettings.json", "{\"pool\": {\"size\": 6}}");
    app.awaitAnswer("status", "none 6 false");
    assertThat(app.finish().stderr()).isEmpty();
  }

  private void configure() {
    box.write(
        "appsettings.json",
        "{\"greeting\": \"hello\", \"pool\": {\"size\": 5}, \"logging.level.shop\": \"trace\"}");
  }

  @Test
  void namedModuleNeedsNoAddOpensAndIsNotOpenedToTheClassPath() throws IOException {
    List<Path> modules = new ArrayList<>(Libraries.of("logback"));
    modules.add(Libraries.api());
    modules.add(
        box.compileTo(
            "shop",
            List.of("-p", Sandbox.join(modules)),
            "module shop { requires " + apiModule() + "; requires org.slf4j; }",
            STATUS,
            "package shop;\n" + Repl.SOURCE,
            """
            package shop;

            public class App {
              public static void main(String[] arguments) throws Exception {
                Status status = new Status();
                Module classPath = ClassLoader.getSystemClassLoader().getUnnamedModule();
                Repl.serve(words -> words[0].equals("open") ? App.class.getModule().isOpen("shop", classPath) : status.get());
              }
            }
            """));
    configure();
    Jvm app =
        box.java(
            Sandbox.agent(""), "-p", Sandbox.join(modules), "-m", "shop/shop.App", "--zone=a b");

    assertThat(app.ask("open")).as("%s", app).isEqualTo("false");
    assertThat(app.ask("get zone")).isEqualTo("a b");
    followsChanges(app);
  }

  private static String apiModule() throws IOException {
    return ModuleFinder.of(Libraries.api()).findAll().iterator().next().descriptor().name();
  }

  @Test
  void loaderWithNoParentGetsFieldsAndLevels() {
    box.compile(
        Repl.SOURCE,
        """
        import java.net.*;
        import java.util.*;

        public class App {
          public static void main(String[] paths) throws Exception {
            List<URL> urls = new ArrayList<>();
            for (String path : paths[0].split(java.io.File.pathSeparator)) {
              urls.add(java.nio.file.Path.of(path).toUri().toURL());
            }
            ClassLoader island = new URLClassLoader(urls.toArray(URL[]::new), null);
            var status = (java.util.function.Supplier<?>) island.loadClass("shop.Status").getConstructor().newInstance();
            Repl.serve(words -> status.get());
          }
        }
        """);
    String own = box.classPath();
    List<Path> island = new ArrayList<>(Libraries.of("logback"));
    island.add(box.use(Libraries.of("logback")).compileTo("island", List.of(), STATUS));
    configure();

    followsChanges(box.java(Sandbox.agent(""), "-cp", own, "App", Sandbox.join(island)));
  }

  @Test
  void singleSourceFileIsAnAppEvenThroughJavaToolOptions() {
    box.write(
        "App.java",
        """
        public class App {
          @dev.lamina.Setting("greeting") static String greeting;
          @dev.lamina.Setting("zone") static String zone;

          public static void main(String[] arguments) {
            System.out.println(greeting + " " + zone);
          }
        }
        """);
    configure();
    box.variables.put("JAVA_TOOL_OPTIONS", Sandbox.agent(""));

    Jvm app =
        box.java(
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Sandbox.JAR.toString(),
                "App.java",
                "--zone=north")
            .finish();

    assertThat(app.stdout()).as("%s", app).isEqualToIgnoringNewLines("hello north");
  }

  @Test
  void olderLibrariesOfTheAppAndTheAgentsOwnNeverMeet() {
    box.use(Libraries.of("old"))
        .compile(
            Repl.SOURCE,
            STATUS,
            """
            public class App {
              public static void main(String[] arguments) throws Exception {
                shop.Status status = new shop.Status();
                Repl.serve(words -> switch (words[0]) {
                  case "from" -> Class.forName(words[1]).getProtectionDomain().getCodeSource().getLocation();
                  case "jackson" -> new com.fasterxml.jackson.core.JsonFactory().version();
                  default -> status.get();
                });
              }
            }
            """);
    configure();
    Jvm app = box.start("", "App");

    assertThat(app.ask("jackson")).isEqualTo("2.9.10");
    assertThat(app.ask("from net.bytebuddy.jar.asm.ClassReader"))
        .endsWith("byte-buddy-1.10.22.jar");
    assertThat(app.ask("from org.slf4j.LoggerFactory")).endsWith("slf4j-api-1.7.36.jar");
    for (String hidden :
        List.of(
            "picocli.CommandLine", "dev.lamina.agent.Agent", "org.snakeyaml.engine.v2.api.Load")) {
      assertThat(app.ask("from " + hidden)).startsWith("java.lang.ClassNotFoundException");
    }
    followsChanges(app);
  }
}
