package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An agent that can't start, here because classes are missing from its jar. */
class AgentFailureIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void breakTheJar() throws IOException {
    Path copy = Files.copy(Sandbox.JAR, box.folder.resolve("broken.jar"));
    try (FileSystem jar = FileSystems.newFileSystem(copy)) {
      Files.delete(jar.getPath("private/dev/lamina/runtime/internal/engine/Engine.classdata"));
    }
    box.compile(
        "public class App { public static void main(String[] x) { System.out.print(\"ran\"); } }");
  }

  private Jvm run(String options) {
    return box.java("-javaagent:broken.jar" + options, "-cp", "classes", "App").finish();
  }

  private static void assertRefused(Jvm app) {
    assertThat(app.stdout()).isEmpty();
    assertThat(app.exitCode()).isEqualTo(78);
    assertThat(app.stderr())
        .contains("NoClassDefFoundError", "the app was not started", "enabled=false");
  }

  @Test
  void anAppWithNothingToConfigureRunsOn() {
    Jvm app = run("");

    assertThat(app.stdout()).isEqualTo("ran");
    assertThat(app.stderr()).contains("the agent failed", "the app runs without the agent");
  }

  @Test
  void optionsStopTheStartAndVerboseGivesTheTrace() {
    Jvm app = run("=verbose=true");

    assertRefused(app);
    assertThat(app.stderr())
        .containsSubsequence(
            "at dev.lamina.boot.Entry.premain", "Caused by: java.lang.ClassNotFoundException\n");
    box.variables.put("LAMINA_ENVIRONMENT", "Staging");
    assertRefused(run(""));
  }

  @Test
  void aFileStopsTheStartUnlessTheAgentIsTurnedOff() throws IOException {
    Path file = box.write("appsettings.Production.yaml", "a: 1");
    assertRefused(run(""));

    Files.move(file, box.folder.resolve("classes/appsettings.yaml"));
    assertRefused(run(""));
    assertThat(run("=enabled=false").stdout()).isEqualTo("ran");
  }
}
