package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Errors that are planted at chosen points. The tests of the built jar fill a real heap. */
class FailuresTest {
  @RegisterExtension final Rig rig = new Rig();

  @Test
  void aTaskThatThrowsIsAProblemUntilItHasRunAgain() {
    rig.watch("");
    AtomicBoolean isMended = new AtomicBoolean();
    AtomicInteger done = new AtomicInteger();

    rig.engine
        .scheduler()
        .at(
            0,
            () -> {
              if (!isMended.get()) {
                throw new IllegalStateException("MARK");
              }
              done.incrementAndGet();
            });

    await().until(() -> !rig.engine.isHealthy() && !rig.warnings.isEmpty());
    assertThat(rig.problems())
        .singleElement()
        .asString()
        .contains("has failed, and is tried again", "IllegalStateException")
        .doesNotContain("MARK");
    isMended.set(true);
    await().until(rig.engine::isHealthy);
    assertThat(done).hasValue(1);
    assertThat(rig.warnings).hasSize(1);
  }

  @Test
  void aSmallSourceThatMetAFullHeapIsReadAgainUnasked() {
    AtomicInteger version = new AtomicInteger(1);
    AtomicInteger lastRead = new AtomicInteger();
    Source source =
        new Source() {
          @Override
          public String name() {
            return "counter";
          }

          @Override
          public void read(Entries out) {
            if (lastRead.getAndSet(version.get()) == 1) {
              throw new OutOfMemoryError();
            }
            out.key("n", 0).value("" + version, 0);
          }

          @Override
          public boolean changed() {
            return lastRead.get() != version.get();
          }

          @Override
          public Optional<Duration> pollInterval() {
            return Optional.of(Duration.ofSeconds(1));
          }
        };
    Config config =
        rig.start(
            rig.setup("")
                .scheduler(rig.clock)
                .add(all -> SourceSet.of(List.of(source), Layer.Kind.STORE, false)));

    version.set(2);
    rig.letTimePass();

    assertThat(config.get("n")).isEqualTo("2");
    assertThat(rig.problems()).isEmpty();
  }

  private static final class Fragile extends Binding<String> {
    boolean isHeapFull;
    String value;

    Fragile() {
      super(List.of(Key.of("n")));
    }

    @Override
    protected String prepare(Snapshot candidate, Binder binder) {
      return candidate.text("n");
    }

    @Override
    protected void commit(String prepared, Snapshot snapshot) {
      if (isHeapFull) {
        throw new OutOfMemoryError();
      }
      value = prepared;
    }

    @Override
    protected BindingStatus status() {
      return new BindingStatus("fragile", "n", "", "live", "");
    }
  }

  @Test
  void aChangeThatIsCutShortShowsAndIsFinishedAndStillExpires() {
    rig.write("appsettings.yaml", "n: 1");
    Config config = rig.start("");
    Fragile fragile = new Fragile();
    rig.engine.bindings().register(List.of(fragile));
    Live<Integer> behindIt = config.live("n", int.class);

    fragile.isHeapFull = true;
    assertThatThrownBy(() -> config.overrides().setFor("n", "2", Duration.ofMinutes(1)))
        .isInstanceOf(OutOfMemoryError.class);
    assertThat(rig.problems()).singleElement().asString().contains("cut short");

    fragile.isHeapFull = false;
    rig.letTimePass();
    assertThat(fragile.value + " " + behindIt.get()).isEqualTo("2 2");
    assertThat(rig.problems()).isEmpty();

    rig.clock.advance(Duration.ofMinutes(1));
    assertThat(fragile.value + " " + behindIt.get()).isEqualTo("1 1");
  }

  @Test
  void verbosePrintsEveryFrameAndCauseButNoMessage() {
    Config config = rig.start("verbose=true");
    config.onChange(change -> failDeepDown());

    config.overrides().set("x", "1");

    await().until(() -> !rig.warnings.isEmpty());
    assertThat(String.join("\n", rig.details))
        .containsSubsequence(
            "java.lang.IllegalStateException",
            "FailuresTest.failDeepDown",
            "Listeners.deliver",
            "Caused by: java.io.IOException")
        .doesNotContain("MARK");
  }

  private static void failDeepDown() {
    throw new IllegalStateException("MARK", new IOException("MARK"));
  }
}
