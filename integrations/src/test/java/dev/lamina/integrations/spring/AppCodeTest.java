package dev.lamina.integrations.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.integrations.spring.context.AppCode;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class AppCodeTest {
  private final ClassLoader loader = new ClassLoader() {};

  @Test
  void codeThatHangsIsAProblemUntilItReturnsAndTheRestOfItsWorkIsNeverDone() {
    AppCode code = new AppCode(loader, Duration.ofSeconds(1));
    CompletableFuture<String> gate = new CompletableFuture<>();
    AtomicInteger later = new AtomicInteger();

    assertThatThrownBy(
            () ->
                code.run(
                    () ->
                        code.call("slot", "the setter", gate::join)
                            + code.call("other", "another", later::incrementAndGet)))
        .isInstanceOf(AppCode.Hangs.class);
    assertThat(code.problems()).singleElement().asString().contains("the setter has not returned");
    assertThatThrownBy(() -> code.call("slot", "the setter", later::incrementAndGet))
        .isInstanceOf(AppCode.Hangs.class);
    assertThat(code.call("other", "another", () -> "done")).isEqualTo("done");

    gate.complete("late");
    await().until(() -> code.problems().isEmpty());
    assertThat(later).hasValue(0);
  }

  @Test
  void codeRunsWithTheBeansLoaderAndItsErrorsComeAsExceptions() {
    AppCode code = new AppCode(loader, Duration.ofMinutes(1));
    assertThat(
            code.call("slot", "the setter", () -> Thread.currentThread().getContextClassLoader()))
        .isSameAs(loader);
    assertThatThrownBy(
            () ->
                code.call(
                    "slot",
                    "the setter",
                    () -> {
                      throw new StackOverflowError();
                    }))
        .isInstanceOf(RuntimeException.class)
        .hasCauseInstanceOf(StackOverflowError.class);
  }
}
