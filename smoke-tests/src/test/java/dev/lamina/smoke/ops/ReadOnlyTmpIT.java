package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A JVM in a mount namespace of its own, as in a container with a read-only root. */
class ReadOnlyTmpIT {
  private static final Path UNSHARE = Path.of("/usr/bin/unshare");
  private static final String READ_ONLY =
      "mount --bind /tmp /tmp && mount -o remount,bind,ro /tmp && exec \"$@\"";

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void needNamespaces() throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(UNSHARE), "unshare is not installed");
    Process trial = new ProcessBuilder(UNSHARE.toString(), "-m", "true").start();
    assumeTrue(trial.waitFor() == 0, "this user can't make a mount namespace");
    box.compile(Repl.SOURCE).write("appsettings.json", "{\"zone\": \"a\"}");
    box.variables.put("PATH", "/usr/bin:/bin");
  }

  Jvm javaWithReadOnlyTmp(String... arguments) {
    List<String> command = new ArrayList<>(List.of("-m", "sh", "-c", READ_ONLY, "sh"));
    command.addAll(List.of(Sandbox.JDK.resolve("bin/java").toString(), "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of(arguments));
    // An absolute path is taken as it is.
    return box.tool(UNSHARE.toString(), command);
  }

  @Test
  void appWithAReadOnlyTmpRunsAndTheCommandGivesTheRemedy() {
    Jvm app = javaWithReadOnlyTmp(Sandbox.agent(""), "-cp", box.classPath(), "Repl");
    assertThat(app.ask("get zone")).isEqualTo("a");
    assertThat(failed(1, box.lamina("status", "--pid=" + app.pid())))
        .contains("/tmp of process " + app.pid(), "not writable", "emptyDir", "--url")
        .doesNotContain("Exception", "probe");
    assertThat(app.finish().stderr()).isEmpty();
  }

  @Test
  void commandWithAReadOnlyTmpOfItsOwnWorks() {
    Jvm app = box.start("", "Repl");
    assertThat(app.ask("get zone")).isEqualTo("a");
    String jar = Sandbox.JAR.toString();
    assertThat(ok(javaWithReadOnlyTmp("-jar", jar, "explain", "zone", "--pid=" + app.pid())))
        .contains("zone = a");
  }
}
