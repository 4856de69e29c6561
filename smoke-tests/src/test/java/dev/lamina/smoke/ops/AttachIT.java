package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM that can't take the agent gets no signal, and the user gets cause and remedy. */
class AttachIT {
  private static final String IDLE =
      """
      public class Idle {
        public static void main(String[] arguments) throws Exception { System.out.println("ready"); System.in.read(); }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void compile() {
    box.compile(IDLE).variables.put("PATH", "/usr/bin:/bin");
  }

  private Jvm idle(String flag) {
    Jvm app = box.java(flag, "-Ddb.login=MARK", "-cp", box.classPath(), "Idle");
    app.awaitLine("ready");
    return app;
  }

  private void assertRefused(Jvm app, String... causeAndRemedy) {
    assertThat(failed(1, box.lamina("attach", "--pid=" + app.pid())))
        .contains(causeAndRemedy)
        .doesNotContain("MARK");
    app.assertAlive();
    assertThat(app.finish().stdout()).doesNotContain("Full thread dump");
  }

  @Test
  void withXrsTheSocketIsUsedWhileItIsThere() {
    Jvm app = idle("-Xrs");
    assertThat(ok(box.lamina("attach", "--pid=" + app.pid()))).contains("Attached");
  }

  @Test
  void withXrsAndACleanedTmpNeitherAttachNorConsoleSendsASignal() throws IOException {
    Jvm app = idle("-Xrs");
    Files.delete(Path.of("/tmp/.java_pid" + app.pid()));

    assertThat(failed(1, box.lamina("console", "--pid=" + app.pid()))).contains("-Xrs");
    assertRefused(app, "-Xrs", "-javaagent");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-XX:+DisableAttachMechanism", "-XX:-EnableDynamicAgentLoading", "@flags"})
  void attachingThatIsTurnedOffIsNamed(String flag) {
    box.write("flags", "-XX:-UsePerfData\n-XX:+DisableAttachMechanism # by policy\n");
    assertRefused(idle(flag), "turned off", "-javaagent");
  }

  private Jvm idleWithMounts(String mounts) throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/unshare")), "unshare is not installed");
    assumeTrue(
        new ProcessBuilder("unshare", "-m", "true").start().waitFor() == 0,
        "this user can't make a mount namespace");
    String script = "mount --bind " + box.folder + " /mnt && " + mounts + " && exec \"$@\"";
    String classes = box.classPath().replace(box.folder.toString(), "/mnt");
    Jvm app =
        box.tool(
            "/usr/bin/unshare",
            List.of(
                "-m",
                "sh",
                "-c",
                script,
                "sh",
                Sandbox.JDK.resolve("bin/java").toString(),
                "-cp",
                classes,
                "Idle"));
    app.awaitLine("ready");
    return app;
  }

  @Test
  void aJarThatTheJvmCannotSeeIsNamed() throws Exception {
    assertRefused(
        idleWithMounts("mount -t tmpfs none " + Sandbox.JAR.getParent()), "can't see", "copy");
  }

  @Test
  void aPrivateTmpIsNamedOrReached() throws Exception {
    Path jar = Sandbox.JAR;
    Jvm app =
        idleWithMounts(
            "cp %s /mnt/copy.jar && mount -t tmpfs none /tmp && mkdir -p %s && (test -e %1$s || cp /mnt/copy.jar %1$s)"
                .formatted(jar, jar.getParent()));
    if (Sandbox.jdkVersion() < 24) {
      assertRefused(app, "private /tmp", "nsenter");
    } else {
      assertThat(ok(box.lamina("attach", "--pid=" + app.pid()))).contains("Attached");
    }
  }

  /** No older Java is at hand, so this one is given the file "release" of one. */
  @Test
  void aJavaOlderThan17IsNamed() throws Exception {
    box.write("release", "JAVA_VERSION=\"1.8.0_402\"\n");
    assertRefused(
        idleWithMounts("mount --bind /mnt/release " + Sandbox.JDK.resolve("release")),
        "Java 8",
        "17 or later");
  }
}
