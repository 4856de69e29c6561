package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the settings of a class that has failed to initialize because of them. The JVM
 * never tries such a class again, so no change mends this, and it refuses none.
 */
final class BrokenClass extends Binding<Void> {
  private final Class<?> type;
  private final List<DeclaredSetting> settings;
  private final List<Fault> causes;

  BrokenClass(Class<?> type, List<DeclaredSetting> settings, List<Fault> causes) {
    super(settings.stream().map(one -> one.setting().key()).toList());
    this.type = type;
    this.settings = settings;
    this.causes = causes;
  }

  @Override
  protected @Nullable Void prepare(Snapshot candidate, Binder binder) {
    return null;
  }

  @Override
  protected void commit(@Nullable Void nothing, Snapshot snapshot) {}

  @Override
  protected boolean followsEveryChange() {
    return true;
  }

  @Override
  protected void addProblems(List<Fault> problems) {
    String message = "has failed to initialize, and can't be used until a restart, because of ";
    causes.forEach(cause -> problems.add(Fault.error(type.getName(), "", message + cause)));
  }

  @Override
  protected void addVerdicts(Node node, List<Verdict> verdicts) {
    for (DeclaredSetting one : settings) {
      if (one.coverage().covers(node.key())) {
        verdicts.add(
            Verdict.needsRestart(one.setting().name(), "its class has failed to initialize"));
      }
    }
  }

  @Override
  protected @Nullable ClassLoader loader() {
    return type.getClassLoader();
  }

  @Override
  protected BindingStatus status() {
    String keys = String.join(", ", keys().stream().map(Key::toString).toList());
    return new BindingStatus(type.getName(), keys, "class", "once", "failed to initialize");
  }
}
