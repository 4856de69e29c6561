package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lamina.runtime.internal.source.ProcessInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs commands in this JVM, with a folder, a home and variables of the test's own. */
final class Shell {
  record Result(int status, String out, String err) {
    /** Returns stdout of a command that must have succeeded. */
    String ok() {
      assertThat(status).as(err).isZero();
      return out;
    }

    /** Returns the one object on stdout of a command that must have ended with a status. */
    JsonNode json(int expected) {
      assertThat(status).as(out + err).isEqualTo(expected);
      try {
        JsonNode top =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(out);
        assertThat(top.get("format").asInt()).isOne();
        assertThat(top.get("ok").asBoolean()).isEqualTo(expected == 0);
        return top;
      } catch (IOException e) {
        throw new AssertionError(out, e);
      }
    }

    /** Returns stderr of a command that must have ended with a status. */
    String failed(int expected) {
      assertThat(status).as(out + err).isEqualTo(expected);
      assertThat(err).doesNotContain("\tat ", "internal error");
      return err;
    }
  }

  final Path folder;
  final Map<String, String> variables = new HashMap<>();
  byte[] stdin = {};
  AgentKeysCheck agentKeysCheck = (snapshot, binder) -> {};

  Shell(Path folder) {
    this.folder = folder;
    variables.put("HOME", folder.resolve("home").toString());
  }

  Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  Result run(String... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    // The working folder of this JVM can't be changed, so the option stands in for it.
    ProcessInfo process =
        new ProcessInfo(variables, Map.of("lamina.dir", folder.toString()), List.of(words));
    int status =
        CommandLineMain.run(
            new Invocation(
                process,
                new ByteArrayInputStream(stdin),
                new PrintWriter(out),
                new PrintWriter(err),
                agentKeysCheck));
    return new Result(status, withUnixLineEnds(out), withUnixLineEnds(err));
  }

  private static String withUnixLineEnds(StringWriter text) {
    return text.toString().replace(System.lineSeparator(), "\n");
  }
}
