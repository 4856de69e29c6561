package dev.lamina.smoke.ops;

import static dev.lamina.smoke.Jvm.await;
import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.VirtualScreen;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ConsoleCommandIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void saysWhyJconsoleIsNotStarted() throws Exception {
    assertThat(failed(1, box.lamina("console", "--url", "127.0.0.1:9"))).contains("no display");
    assertThat(failed(1, box.lamina("console", "--url", "ops:hunter2@127.0.0.1:9")))
        .contains("no credentials")
        .doesNotContain("hunter2");
    Process noJvm = new ProcessBuilder("cat").start();
    try {
      assertThat(failed(1, box.lamina("console", "--pid=" + noJvm.pid()))).contains("not a JVM");
      assertThat(noJvm.isAlive()).isTrue();
    } finally {
      noJvm.destroy();
    }
  }

  @Test
  @Tag("slow")
  void aConnectorWithPasswordsIsLeftToTheLoginDialog() {
    Remote.addUsers(box);
    String main =
        "public class App { public static void main(String[] x) throws Exception { Connector.open(); } }";
    String address = Remote.addressOf(box.compile(main, Remote.CONNECTOR).start("", "App"));
    try (VirtualScreen screen = new VirtualScreen()) {
      box.variables.put("DISPLAY", screen.display());
      Jvm console = box.java("-jar", Sandbox.JAR.toString(), "console", "--url", address);
      assertThat(console.awaitLine("needs a login")).endsWith(address);
    }
  }

  @Test
  @Tag("slow")
  void aValueIsChangedInTheRealJconsoleByKeyboardAlone() {
    box.write("appsettings.json", "{ \"title\": \"Shop\", \"size\": 10 }");
    Jvm app = box.compile(Repl.SOURCE).start("", "Repl");
    assertThat(app.ask("get size")).isEqualTo("10");
    try (VirtualScreen screen = new VirtualScreen()) {
      box.variables.put("DISPLAY", screen.display());
      Jvm console = box.java("-jar", Sandbox.JAR.toString(), "console", "--pid=" + app.pid());
      console.awaitLine("Insecure connection");
      // A screen can't be asked what it shows, so the keys are pressed until they have worked.
      await()
          .until(
              () -> {
                screen.click(462, 225);
                screen.press(
                    "alt+f", "ctrl+a", "s", "i", "z", "Return", "alt+v", "ctrl+a", "7", "Return");
                return app.ask("get size").equals("7");
              });
      assertThat(app.ask("explain size")).contains("override by jmx, expires in");
      assertThat(ok(box.lamina("ps"))).doesNotContainIgnoringCase("jconsole");
    }
  }
}
