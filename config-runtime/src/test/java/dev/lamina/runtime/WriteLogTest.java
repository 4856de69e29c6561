package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.bindings.WriteLog;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.OverrideStatus;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Writes that can fail are part of the one transaction. */
class WriteLogTest {
  @RegisterExtension final Rig rig = new Rig();

  /** Stands for another's setter, which keeps the value even when it refuses it. */
  private static final class Knob extends Binding<String> {
    final String refused;
    String value = "own";
    boolean canUndo = true;

    Knob(String refused) {
      super(List.of(Key.of("n")));
      this.refused = refused;
    }

    @Override
    protected String prepare(Snapshot candidate, Binder binder) {
      return candidate.text("n");
    }

    @Override
    protected void write(String prepared, WriteLog log) {
      String before = value;
      log.beforeWriting(
          "knob",
          () -> {
            if (!canUndo) {
              throw new IllegalStateException("MARK");
            }
            value = before;
          });
      value = prepared;
      if (refused.equals(prepared)) {
        log.refuse(Fault.error("", "n", "is too much"));
      }
    }

    @Override
    protected void commit(String prepared, Snapshot snapshot) {}

    @Override
    protected BindingStatus status() {
      return new BindingStatus("knob", "n", "", "live", "");
    }
  }

  private final Knob first = new Knob("none");
  private final Knob second = new Knob("9");

  private Config start() {
    rig.write("appsettings.yaml", "n: 1");
    Config config = rig.start("state=state");
    rig.engine.bindings().register(List.of(first, second));
    config.overrides().set("n", "2");
    return config;
  }

  @Test
  void aWriteThatFailsTakesBackThoseBeforeItAndNothingElseChanges() {
    Config config = start();
    Live<Integer> live = config.live("n", int.class);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> config.overrides().persist("n", "9"))
        .withMessage("n: is too much");

    assertThat(List.of(first.value, second.value, config.get("n"), live.get().toString()))
        .containsOnly("2");
    assertThat(rig.engine.overrides().statuses()).noneMatch(OverrideStatus::isPersisted);
  }

  @Test
  void writesAreTakenBackIfTheOverrideCannotBePersisted() {
    Config config = start();
    rig.write("state/overrides.json/in-the-way", "");

    assertThatIllegalArgumentException().isThrownBy(() -> config.overrides().persist("n", "3"));

    assertThat(List.of(first.value, second.value, config.get("n"))).containsOnly("2");
  }

  @Test
  void aWriteThatCannotBeTakenBackIsAProblem() {
    Config config = start();
    second.canUndo = false;

    assertThatIllegalArgumentException().isThrownBy(() -> config.overrides().set("n", "9"));

    assertThat(first.value).isEqualTo("2");
    assertThat(rig.problems())
        .singleElement()
        .asString()
        .contains("knob: may still hold")
        .doesNotContain("MARK");
  }
}
