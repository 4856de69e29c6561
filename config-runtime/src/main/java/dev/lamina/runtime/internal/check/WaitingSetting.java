package dev.lamina.runtime.internal.check;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.FleetOverrides;
import dev.lamina.runtime.internal.readers.KeyCoverage;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a field whose class has not initialized yet. It holds no value, and only refuses
 * what that class could not take.
 */
final class WaitingSetting extends Binding<Void> {
  private final App.Declared declared;

  WaitingSetting(App.Declared declared) {
    super(declared.field().keys());
    this.declared = declared;
  }

  @Override
  protected @Nullable Void prepare(Snapshot candidate, Binder binder) {
    SettingsCheck.bind(declared, candidate, binder);
    return null;
  }

  @Override
  protected void commit(@Nullable Void nothing, Snapshot snapshot) {}

  @Override
  protected SettingField setting() {
    return declared.field();
  }

  @Override
  protected ClassLoader loader() {
    return setting().field().getDeclaringClass().getClassLoader();
  }

  @Override
  protected void addVerdicts(Node node, List<Verdict> verdicts) {
    boolean isRead = KeyCoverage.of(setting()).covers(node.key());
    if (isRead && !declared.isLive() && FleetOverrides.gives(node)) {
      verdicts.add(Verdict.needsRestart(setting().name(), "bound once"));
    } else if (isRead) {
      verdicts.add(
          Verdict.nextRead(setting().name(), "its class is not in use yet")
              .withNote(isDegraded() ? "it can't take this value; see the problems" : ""));
    }
  }

  @Override
  protected Collection<Key> keysRead() {
    return KeyCoverage.of(setting()).keys();
  }

  @Override
  protected BindingStatus status() {
    return new BindingStatus(
        setting().name(),
        setting().key().toString(),
        setting().field().getGenericType().getTypeName(),
        declared.isLive() ? "live" : "once",
        isDegraded() ? "last good value" : "class not in use yet");
  }
}
