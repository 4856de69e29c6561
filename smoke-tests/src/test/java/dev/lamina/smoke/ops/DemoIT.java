package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DemoIT {
  private static final Path DEMO = Sandbox.ROOT.resolve("demo-app");

  @RegisterExtension final Sandbox box = new Sandbox();
  private final HttpClient http = HttpClient.newHttpClient();

  private String get(String url) throws Exception {
    return http.send(
            HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }

  @Test
  void theThreeThingsThatItSuggestsWork() throws Exception {
    String settings = Files.readString(DEMO.resolve("appsettings.json"));
    box.write("appsettings.json", settings);
    Jvm demo =
        box.java(
            Sandbox.agent("check=start,source=secrets:" + DEMO.resolve("secrets")),
            "-jar",
            DEMO.resolve("target/demo.jar").toString(),
            "--server:port=0");
    String url = demo.awaitLine("curl ").strip().substring("curl ".length());
    String pid = "--pid=" + demo.pid();
    assertThat(get(url)).isEqualTo("Hello\nLimits[minItems=1, maxItems=10]\n");

    box.write("appsettings.json", settings.replace("Hello", "Hej"));
    Jvm.await().until(() -> get(url).startsWith("Hej\n"));

    assertThat(get(url + "order?items=30")).startsWith("Refused");
    ok(suggested(demo, " set "));
    assertThat(get(url + "order?items=30")).startsWith("Accepted");
    assertThat(failed(1, box.lamina("set", "limits:minItems", "99", pid)))
        .contains("must not be above maxItems");

    assertThat(demo.stdout()).doesNotContain(" with Limits");
    ok(suggested(demo, " level "));
    get(url);
    assertThat(demo.awaitLine(" with Limits")).contains("DEBUG dev.lamina.demo.Shop");
    assertThat(ok(box.lamina("level", "dev.lamina", pid)))
        .contains("dev.lamina.demo = DEBUG", "set by Lamina");
    ok(box.lamina("level", "dev.lamina.demo", "--reset", pid));
    assertThat(ok(box.lamina("level", pid))).doesNotContain("DEBUG");
  }

  private Jvm suggested(Jvm demo, String command) {
    String line = demo.awaitLine("lamina.jar" + command);
    // On a stalled machine, a minute could pass before the next request.
    return box.lamina(
        line.substring(line.indexOf(command)).strip().replace("1m", "1h").split(" ", -1));
  }

  @Test
  void itsFilesPassTheCheck() {
    String jar = "--app=" + DEMO.resolve("target/demo.jar");
    assertThat(
            ok(
                box.lamina(
                    "check",
                    "--strict",
                    "--all-environments",
                    "--given=admin:token",
                    "--dir=" + DEMO,
                    jar)))
        .contains("6 fields, 0 errors");
    assertThat(failed(1, box.lamina("check", "--dir=" + DEMO, jar)))
        .contains("admin:token: is required");
    assertThat(
            failed(
                1, box.lamina("check", "--dir=" + DEMO, "--", "--Logging:LogLevel:Default=Debgu")))
        .contains("Debgu");
  }
}
