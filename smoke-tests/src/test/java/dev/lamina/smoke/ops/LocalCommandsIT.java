package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The commands that read files. */
class LocalCommandsIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void showLayersFilesVariablesAndArgumentsAndWritesUtf8InAnyLocale() {
    box.write(
        "appsettings.json",
        "{\"name\": \"Åse\\u001b[0m\",\n\"db\": {\"password\": \"p\", \"size\": 1}}");
    box.variables.clear();
    box.variables.put("SHOP_DB__SIZE", "2");
    assertThat(
            ok(
                box.lamina(
                    "show", "--env-prefix", "SHOP_", "--switch=-h=host", "--", "-h", "north")))
        .isEqualTo(
            """
            KEY          VALUE         SOURCE
            name         Åse\\u001b[0m  appsettings.json:1
            db:password  ******        appsettings.json:2
            db:size      2             variable SHOP_DB__SIZE
            host         north         argument -h
            """);
    assertThat(ok(box.lamina("show", "--strict", "db", "--format", "json", "--reveal")))
        .isEqualToIgnoringWhitespace("{\"db\": {\"password\": \"p\", \"size\": \"1\"}}");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void argumentsAreReadAsUtf8WithoutALocale() throws IOException {
    box.write("appsettings.json", "{\"å\": 1}");
    // The shell makes the bytes, since this JVM may have no locale either.
    String script = "exec \"$0\" -jar \"$1\" explain \"$(printf '\\303\\245')\"";
    ProcessBuilder shell =
        new ProcessBuilder(
            "/bin/sh", "-c", script, Sandbox.JDK + "/bin/java", Sandbox.JAR.toString());
    shell.directory(box.folder.toFile()).environment().clear();
    assertThat(new String(shell.start().getInputStream().readAllBytes(), UTF_8))
        .startsWith("å = 1\n");
  }

  @Test
  void theProcessEndsWithTheStatusOfItsCommand() {
    assertThat(failed(1, box.lamina("check", "--source=none.yaml"))).contains("none.yaml");
    assertThat(failed(2, box.lamina("shw"))).contains("did you mean show");
  }

  @Test
  void helpAndManualCoverEveryCommand() throws IOException {
    assertThat(ok(box.lamina("--version"))).matches("lamina \\d+\\.\\d+\\.\\d+.*\n");
    assertThat(ok(box.lamina("secrets", "set", "--help")))
        .contains("Examples:", "lamina secrets set db:password");
    List<String> commands =
        ok(box.lamina("--help"))
            .lines()
            .filter(line -> line.matches("  [a-z]+ .*"))
            .map(line -> line.strip().split(" ", 2)[0])
            .toList();
    String manual = Files.readString(Sandbox.ROOT.resolve("docs/reference/command-line.md"));
    assertThat(commands)
        .hasSizeGreaterThan(10)
        .allSatisfy(command -> assertThat(manual).contains("| `" + command));
  }

  @Test
  @DisabledOnOs({OS.WINDOWS, OS.MAC})
  void bashCompletesCommandsAndFlags() throws Exception {
    Path script = box.write("completion.sh", ok(box.lamina("completion")));
    String ask =
        "source \"$0\"; COMP_WORDS=(lamina show --env-p); COMP_CWORD=2; COMP_LINE='lamina show --env-p'; _complete_lamina; echo ${COMPREPLY[@]}";
    Process bash = new ProcessBuilder("bash", "-c", ask, script.toString()).start();
    assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo("--env-prefix\n");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void userSecretsLiveOutsideTheProjectAndLoadInDevelopment() throws IOException {
    box.variables.put("HOME", box.folder.resolve("home").toString());
    String original = "\ufeff// a { comment\r\n{\r\n  \"Lamina\": {\"Pinned\": [\"é\"]}\r\n}";
    Path settings = box.write("appsettings.json", original);
    assertThat(failed(1, box.lamina("secrets", "list"))).contains("secrets init");

    Path file =
        Path.of(ok(box.lamina("secrets", "init")).replaceFirst("(?s).*kept in ", "").strip());
    assertThat(
            Files.readString(settings)
                .replaceFirst("\r\n  \"Lamina:SecretsId\": \"[-0-9a-f]{36}\",", ""))
        .isEqualTo(original);
    ok(box.lamina("secrets", "set", "db:pin", "@${one}"));
    ok(box.lamina("secrets", "set", "other", "two"));
    assertThat(file).startsWith(box.folder.resolve("home"));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(ok(box.lamina("explain", "db:pin", "--environment=Development", "--reveal")))
        .startsWith("db:pin = @${one}\n");

    ok(box.lamina("secrets", "remove", "OTHER"));
    assertThat(ok(box.lamina("secrets", "list"))).isEqualTo("db:pin = ******\n");
    Files.writeString(file, "{broken");
    assertThat(failed(1, box.lamina("secrets", "set", "a", "b"))).contains("secrets.json:1");
    ok(box.lamina("secrets", "clear"));
    assertThat(file).hasContent("{}");
  }
}
