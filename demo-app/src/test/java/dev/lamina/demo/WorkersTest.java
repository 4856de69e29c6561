package dev.lamina.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lamina.Lamina;
import dev.lamina.junit.WithSettings;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void thePoolStartsOnItsDefault() {
    try (Workers workers = new Workers()) {
      assertThat(workers.threads()).isEqualTo(4);
    }
  }

  /** The annotation takes its key back, whatever the test has set it to since. */
  @Test
  @WithSettings("workers:threads=2")
  void thePoolFollowsAChange() {
    try (Workers workers = new Workers()) {
      assertThat(workers.threads()).isEqualTo(2);

      Lamina.config().overrides().set("workers:threads", "9");

      await().until(() -> workers.threads() == 9);
    }
  }
}
