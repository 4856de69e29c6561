package dev.lamina.runtime.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  @Test
  void growsToTenSecondsWithJitterAndStartsOver() {
    Backoff backoff = new Backoff();
    List<Long> waits = Stream.generate(backoff::next).limit(200).map(Duration::toMillis).toList();
    assertThat(waits.get(0)).isBetween(100L, 200L);
    assertThat(waits.subList(6, 200)).allMatch(wait -> wait >= 5000 && wait <= 10_000);
    assertThat(Set.copyOf(waits)).hasSizeGreaterThan(100);
    backoff.reset();
    assertThat(backoff.next().toMillis()).isBetween(100L, 200L);
  }
}
