package dev.lamina.smoke.servers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real Kafka logs in detail for as long as it is asked to. */
@Tag("slow")
class KafkaLevelsIT {
  /** The controller's queue works all the time, also in an idle broker. */
  private static final String LOGGER = "org.apache.kafka.controller";

  @RegisterExtension final Sandbox box = new Sandbox();

  @ParameterizedTest
  @CsvSource({"V3,false,reload4j", "V4,true,Log4j 2"})
  void logsDebugLinesUntilTheExpiry(Kafka kafka, boolean isAttached, String framework) {
    Jvm jvm = kafka.start(box, RunningServer.flags(isAttached), "");
    RunningServer server = RunningServer.of(box, jvm, isAttached);
    assertThat(jvm.stdout()).doesNotContain("DEBUG ");

    assertThat(server.lamina("level", LOGGER, "DEBUG", "--for", "3s"))
        .containsPattern("applied \\d+ " + framework + " loggers");
    jvm.awaitLine("DEBUG " + LOGGER);
    Jvm.await().until(() -> !server.lamina("level", LOGGER).contains("DEBUG"));

    // Lines of another logger show that the broker goes on working, and mark the time.
    server.lamina("level", "org.apache.kafka.raft", "TRACE");
    jvm.awaitLine("TRACE org.apache.kafka.raft");
    int expired = jvm.stdout().length();
    Jvm.await()
        .during(Duration.ofSeconds(2))
        .until(() -> jvm.stdout().indexOf("DEBUG " + LOGGER, expired) < 0);
    assertThat(jvm.stdout().substring(expired)).contains("TRACE org.apache.kafka.raft");
  }
}
