package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.FleetOverrides;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for an instance setting of one of the app's types until the first instance is made. It
 * holds no value, and only refuses what would not bind.
 */
final class CheckBeforeFirstInstance extends Binding<Object> {
  private final DeclaredSetting declared;

  /** The class's initializer makes the first check, and must wait for no other class. */
  volatile boolean runsAppCode;

  private CheckBeforeFirstInstance(DeclaredSetting declared) {
    super(declared.setting().keys());
    this.declared = declared;
  }

  static CheckBeforeFirstInstance of(DeclaredSetting declared) {
    return new CheckBeforeFirstInstance(declared);
  }

  @Override
  protected @Nullable Object prepare(Snapshot candidate, Binder binder) {
    if (!runsAppCode) {
      binder.leaveOutAppCode();
    }
    return declared.setting().bind(candidate, binder);
  }

  @Override
  protected void commit(@Nullable Object value, Snapshot snapshot) {}

  @Override
  protected SettingField setting() {
    return declared.setting();
  }

  @Override
  protected @Nullable ClassLoader loader() {
    return declared.loader();
  }

  @Override
  protected void addVerdicts(Node node, List<Verdict> verdicts) {
    if (!declared.coverage().covers(node.key())) {
      return;
    }
    boolean isBoundOnce = declared.fallback() == null && !declared.setting().isHandle();
    if (isBoundOnce && FleetOverrides.gives(node)) {
      verdicts.add(Verdict.needsRestart(declared.setting().name(), "bound once"));
    } else {
      verdicts.add(
          Verdict.nextRead(declared.setting().name(), "no instance yet")
              .withNote(isDegraded() ? "it can't take this value; see the problems" : ""));
    }
  }

  @Override
  protected Collection<Key> keysRead() {
    return declared.coverage().keys();
  }

  @Override
  protected BindingStatus status() {
    return declared.status(isDegraded() ? "last good value" : "no instance yet");
  }
}
