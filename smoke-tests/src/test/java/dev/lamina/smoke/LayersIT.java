package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LayersIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void eachLayerBeatsTheOneBelowAndExplainNamesThemAll() {
    box.compile(Repl.SOURCE);
    box.write("classes/appsettings.json", "{\"zone\": \"resource\"}");
    box.write("appsettings.json", "{\n\"Lamina\": {\"SecretsId\": \"shop\"},\n\"zone\": \"base\"}");
    box.write("appsettings.linux.json", "{\"zone\": \"os\"}");
    box.write("appsettings.development.yaml", "# a comment\nzone: environment");
    box.write("conf/more.json", "{\n\n\n\"Zone\": \"source\"}");
    box.write("home/.lamina/secrets/shop/secrets.json", "{\"pin\": \"1234\"}");
    box.variables.put("HOME", box.folder.resolve("home").toString());
    box.variables.put("ZONE", "variable");
    Jvm app =
        box.start(
            "environment=Development,source=conf/more.json,state=state",
            "-Dzone=property",
            "Repl",
            "--zone=an argument");

    assertThat(app.ask("get zone")).isEqualTo("an argument");
    assertThat(app.ask("get pin")).isEqualTo("1234");
    assertThat(app.ask("persist zone saved")).isEqualTo("ok");
    assertThat(app.ask("set zone runtime")).isEqualTo("ok");

    assertThat(app.ask("explain zone"))
        .isEqualTo(
            """
            zone = runtime
              * runtime      override by app
                saved        persisted override by app
                an argument  argument --zone
                property     -Dzone
                variable     variable ZONE
                source       conf/more.json:4
                environment  appsettings.development.yaml:2
                os           appsettings.linux.json:1
                base         appsettings.json:3
                resource     classpath:appsettings.json:1\
            """);
  }

  @Test
  void preferencesThatAnotherProcessWritesAreFollowed() {
    box.compile(
        Repl.SOURCE,
        """
        public class Save {
          public static void main(String[] value) throws Exception {
            var node = java.util.prefs.Preferences.userRoot().node("com/acme/db");
            node.put("host", value[0]);
            node.flush();
          }
        }
        """);
    String root = "-Djava.util.prefs.userRoot=" + box.folder;
    assertThat(box.java(root, "-cp", "classes", "Save", "first").exitCode()).isZero();
    Jvm app =
        box.start(
            "poll=100ms,source=prefs:user/com/acme,source=optional:prefs:user/none", root, "Repl");
    assertThat(app.ask("explain db:host")).contains("* first  prefs:user/com/acme");

    // The JDK tells a change by the time of a file, which it keeps in whole seconds.
    long written = System.currentTimeMillis();
    Jvm.await().until(() -> System.currentTimeMillis() > written + 1000);
    assertThat(box.java(root, "-cp", "classes", "Save", "second").exitCode()).isZero();
    app.awaitAnswer("get db:host", "second");
    assertThat(app.stderr()).isEmpty();
  }

  @Test
  void aProviderOnTheClassPathPushesChangesAndThreeThreadsServeAll() {
    box.write("classes/META-INF/services/dev.lamina.spi.SourceProvider", "Counter");
    box.compile(
        Repl.SOURCE,
        """
        import dev.lamina.spi.*;
        import java.util.List;

        public class Counter implements SourceProvider, Source {
          static volatile int count;
          static volatile Runnable changed;
          public List<String> schemes() { return List.of("counter"); }
          public Source open(String location, SourceContext context) { return this; }
          public String name() { return "counter"; }
          public void read(Entries out) { out.put("count", "" + count); }
          public void watch(Runnable callback) { changed = callback; }

          public static void main(String[] arguments) throws Exception {
            Repl.serve(words -> {
              if (words[0].equals("threads")) {
                return Thread.getAllStackTraces().keySet().stream().map(Thread::getName)
                    .filter(name -> name.matches("lamina.*|FileSystemWatch.*")).sorted().toList();
              }
              if (changed == null) return "not watched";
              count++;
              changed.run();
              return "raised";
            });
          }
        }
        """);
    Jvm app =
        box.start("source=counter:x,source=optional:a/a.json,source=optional:dir:b", "Counter");
    app.awaitAnswer("raise", "raised");
    app.awaitAnswer("get count", "1");
    app.awaitAnswer("threads", "[FileSystemWatchService, lamina-lookout, lamina-loop]");
  }
}
