package dev.lamina.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** It reads the counters of the JVM that runs it. */
class JvmCountersTest {
  private final ProcessHandle self = ProcessHandle.current();
  private final Path file =
      Path.of("/tmp/hsperfdata_" + System.getProperty("user.name"), String.valueOf(self.pid()));

  @BeforeEach
  void needsCounters() {
    assumeTrue(Files.exists(file), "this JVM has no file of counters in /tmp");
  }

  @Test
  void theyTellTheAppTheFlagsAndTheVersion() {
    JvmCounters counters = JvmCounters.of(self).orElseThrow();

    assertThat(System.getProperty("sun.java.command") + " ")
        .startsWith(counters.app().name() + " ");
    assertThat(String.join(" ", ManagementFactory.getRuntimeMXBean().getInputArguments()))
        .startsWith(String.join(" ", counters.flags()));
    assertThat(counters.javaVersion()).isEqualTo(System.getProperty("java.version"));
    assertThat(counters.allowsAttaching()).isTrue();
    assertThat(counters.agentStart()).isEmpty();
  }

  @Test
  void theFileOfAnEarlierProcessWithThatPidDoesNotCount() throws IOException {
    assertThat(JvmCounters.read(file, self.info().startInstant())).isPresent();
    assertThat(JvmCounters.read(file, Optional.of(Instant.now().plusSeconds(5)))).isEmpty();
    assertThat(JvmCounters.read(file, Optional.empty())).isEmpty();
  }

  @Test
  void aJvmThatIsStillStartingDoesNotCount(@TempDir Path folder) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[7] = 0;
    Path copy = Files.write(folder.resolve("starting"), bytes);
    assertThat(JvmCounters.read(copy, self.info().startInstant())).isEmpty();
  }

  @Test
  void aDamagedFileIsReadAsFarAsItGoes(@TempDir Path folder) throws IOException {
    byte[] whole = Files.readAllBytes(file);
    Random random = new Random(1);
    int readable = 0;
    for (int round = 0; round < 300; round++) {
      byte[] bytes = Arrays.copyOf(whole, 1 + random.nextInt(whole.length));
      for (int i = 0; i < 20; i++) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      Path copy = Files.write(folder.resolve("damaged"), bytes);
      readable += JvmCounters.read(copy, self.info().startInstant()).isPresent() ? 1 : 0;
    }
    assertThat(readable).isStrictlyBetween(0, 300);
  }
}
