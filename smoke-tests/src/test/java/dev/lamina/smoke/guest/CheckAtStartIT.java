package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CheckAtStartIT {
  private static final String SHOP =
      """
      import dev.lamina.*;
      import java.time.Duration;
      public class Shop {
        static final StringBuffer RAN = new StringBuffer();
        record Range(int most) {
          Range { RAN.append("x"); if (most > 9) throw new IllegalArgumentException("too wide"); }
        }
        static class Refunds { @Setting("refunds:window") static Duration window; }
        static class Mail {
          @Setting("mail:range") Range range = new Range(1);
          @Secret @Setting("mail:merchant") String merchant = "";
          @Setting("mail:threads") static int threads = Integer.parseInt("7");
          @Setting("mail:address") static String address = "smtp " + System.getenv("SMTP_PASSWORD");
        }
        public static void main(String[] arguments) throws Exception {
          System.out.println("started");
          Repl.serve(words -> switch (words[0]) {
            case "ran" -> RAN.length();
            case "mail" -> new Mail().range;
            default -> Refunds.window;
          });
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private Jvm start(String options, String yaml) {
    box.write("appsettings.yaml", yaml);
    return box.compile(Repl.SOURCE, SHOP).start("check=start," + options, "Shop");
  }

  private static String refusal(Jvm app) {
    assertThat(app.exitCode()).as("%s", app).isEqualTo(78);
    assertThat(app.stdout()).isEmpty();
    return app.stderr();
  }

  @Test
  void endsWithEveryProblemOfClassesThatWouldLoadLate() {
    Jvm app =
        start(
            "environment=Stagign",
            "refund.window: 1d\nmail.range.most: 10\nLogging.LogLevel.a: Debgu");
    assertThat(refusal(app))
        .contains(
            "refunds:window: is required", "did you mean refunds:window?", "too wide", "Debgu");

    box.write("appsettings.Staging.json", "{");
    assertThat(refusal(box.start("check=start,environment=Staging", "Shop")))
        .contains("appsettings.Staging.json:1", "too wide");
  }

  @Test
  void strictRefusesATypoThatIsOtherwiseAWarningUntilItIsMended() {
    Jvm app = start("debounce=10ms", "refunds.window: 1d\nmail.thraeds: 2");
    assertThat(app.ask("problems")).contains("warning: mail.thraeds: no setting takes this key");
    assertThat(refusal(box.start("check=start,strict=true", "Shop")))
        .contains("did you mean mail:threads?");

    box.write("appsettings.yaml", "refunds.window: 1d");
    app.awaitAnswer("problems", "[]");
  }

  @Test
  void standsInForAClassUntilItInitializes() {
    box.variables.put("SMTP_PASSWORD", "MARK2");
    Jvm app = start("state=state", "refunds.window: 1d\nmail.range.most: 2\nmail.merchant: MARK1");
    String pid = "--pid=" + app.pid();

    assertThat(app.ask("set mail:range:most 10")).contains("too wide");
    assertThat(app.ask("ran")).as("the check ran a copy of the app's class").isEqualTo("0");
    assertThat(box.lamina("show", "--defaults", pid).stdout())
        .containsPattern("mail:threads +\\(computed by the app\\)")
        .containsPattern("mail:address +\\(computed by the app\\)")
        .doesNotContain("MARK");
    assertThat(box.lamina("set", "mail:range:most", "3", pid).stdout())
        .contains("next read      Shop$Mail#range (its class is not in use yet)");

    assertThat(app.ask("mail")).isEqualTo("Range[most=3]");
    assertThat(box.lamina("explain", "mail:range:most", pid).stdout())
        .containsOnlyOnce("applied")
        .doesNotContain("next read");
    assertThat(box.lamina("show", "--defaults", pid).stdout())
        .containsPattern("mail:threads +7 +default of")
        .containsPattern("mail:address +\\*{6} +default of")
        .doesNotContain("MARK");
    assertThat(app.stderr()).doesNotContain("MARK");
  }

  @Test
  void aBadPersistedOverrideIsOnlyAProblem() {
    box.write("appsettings.yaml", "refunds.window: 1d");
    Jvm unchecked = box.compile(Repl.SOURCE, SHOP).start("state=state", "Shop");
    assertThat(unchecked.ask("persist refunds:window 30")).isEqualTo("ok");
    unchecked.kill();

    Jvm app = box.start("check=start,state=state", "Shop");

    assertThat(app.ask("problems")).contains("refunds.window: \"30\" has no unit");
    assertThat(app.ask("window")).isEqualTo("PT24H");
  }

  @Test
  void checksABootJarWithTheValidatorInsideItAndNoWritableFolder() throws IOException {
    List<Path> libraries = Libraries.of("boot4", "logback", "boot4-validation");
    box.use(libraries)
        .compile(
            """
            import dev.lamina.*;
            import jakarta.validation.constraints.*;
            public class App {
              record Mail(@Email String from, @Min(1) int port) {}
              static class Late { @Setting("mail") static Mail mail; }
              public static void main(String[] arguments) { System.out.println(Late.mail); }
            }
            """);
    String jar = BootJar.pack(box, "App", libraries).toString();
    String[] command = {Sandbox.agent("check=start"), "-Djava.io.tmpdir=missing", "-jar", jar};

    box.write("appsettings.yaml", "mail: {from: nobody, port: 0}");
    Jvm refused = box.java(command);
    assertThat(refused.exitCode()).as("%s", refused).isEqualTo(78);
    assertThat(refused.stderr()).contains("mail:from: breaks @Email", "breaks @Min");

    box.write("appsettings.yaml", "mail: {from: a@example.com, port: 25}");
    assertThat(box.java(command).finish().stdout()).contains("Mail[from=a@example.com, port=25]");
  }
}
