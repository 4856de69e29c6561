package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The script {@code lamina}, as the build has put it beside the jar. */
@DisabledOnOs(OS.WINDOWS)
class ScriptIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  private final Path script = box.folder.resolve("my tools/lamina");

  @BeforeEach
  void install() throws IOException {
    Files.createDirectories(script.getParent());
    Files.copy(Sandbox.JAR.resolveSibling("lamina"), script, COPY_ATTRIBUTES);
    Files.createSymbolicLink(script.resolveSibling("lamina.jar"), Sandbox.JAR);
    box.variables.put("PATH", "/usr/bin:/bin");
  }

  private Jvm run(Path program, String... words) {
    return box.tool(program.toString(), List.of(words)).finish();
  }

  @Test
  void itWorksThroughLinksAndKeepsArgumentsAndStatus() throws IOException {
    Path java = Files.createSymbolicLink(box.folder.resolve("my java"), Sandbox.JDK);
    box.variables.put("JAVA_HOME", java.toString());
    Path near = Files.createDirectories(box.folder.resolve("my bin")).resolve("near");
    Files.createSymbolicLink(near, Path.of("../my tools/lamina"));
    Path far = Files.createSymbolicLink(box.folder.resolve("far"), near);

    assertThat(ok(run(far, "explain", "name", "--", "--name=Ada  * $HOME")))
        .startsWith("name = Ada  * $HOME\n");
    assertThat(run(far, "explain", "missing").exitCode()).isEqualTo(1);
    assertThat(failed(2, run(far, "nonsense"))).contains("is not a command");
    assertThat(ok(run(Path.of("/bin/sh"), "far", "--version"))).startsWith("lamina ");
  }

  @Test
  void javaIsThatOfJavaHomeOrElseOfThePath() {
    box.variables.put("PATH", Sandbox.JDK.resolve("bin").toString());
    assertThat(ok(run(script, "--version"))).startsWith("lamina ");

    box.variables.put("JAVA_HOME", box.folder.toString());
    assertThat(failed(2, run(script, "--version"))).contains("set JAVA_HOME to Java 17");

    box.variables.remove("JAVA_HOME");
    box.variables.put("PATH", box.folder.toString());
    assertThat(failed(2, run(script, "--version"))).contains("no java on the PATH");
  }

  @Test
  void aMissingJarIsNamed() throws IOException {
    Files.delete(script.resolveSibling("lamina.jar"));
    assertThat(failed(2, run(script, "--version"))).contains("my tools/lamina.jar");
  }

  @Test
  void theScriptForWindowsHasItsLineEnds() throws IOException {
    assertThat(Files.readString(Sandbox.JAR.resolveSibling("lamina.cmd")))
        .contains("\r\n")
        .doesNotContainPattern("[^\r]\n");
  }
}
