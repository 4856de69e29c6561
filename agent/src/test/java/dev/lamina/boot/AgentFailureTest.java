package dev.lamina.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.format.Formats;
import org.junit.jupiter.api.Test;

class AgentFailureTest {
  @Test
  void itKnowsTheEndingOfEveryFormat() {
    assertThat(AgentFailure.ENDINGS).containsExactlyElementsOf(Formats.BUILT_IN);
  }
}
