package dev.lamina.integrations.levels;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.instrument.Instrumentation;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows the level keys. With no such key and no logging, no other class of this package loads.
 */
public final class LevelBinding extends Binding<WantedLevels> {
  static final Key LOGGING = Key.of("Logging");
  static final Key LOG_LEVEL = Key.of("Logging:LogLevel");
  static final Key SPRING_LEVEL = Key.of("logging.level");

  private final Instrumentation jvm;
  private volatile @Nullable WantedLevels wanted;
  private volatile @Nullable AppLogging logging;
  private volatile @Nullable Fault failure;

  public LevelBinding(Instrumentation jvm) {
    super(List.of(LOG_LEVEL, SPRING_LEVEL, LOGGING));
    this.jvm = jvm;
  }

  /** Returns the app's logging, which follows the levels from then on. */
  public AppLogging logging() {
    AppLogging known = logging;
    // It is made outside the monitor, because the caller may hold the lock of a class loader.
    return known != null ? known : keepFirst(new AppLogging());
  }

  private synchronized AppLogging keepFirst(AppLogging made) {
    if (logging == null) {
      made.want(wanted);
      logging = made;
    }
    return logging;
  }

  /**
   * Notes that a framework can't follow the levels. That is a problem only while a level is set, so
   * an app on a version that Lamina doesn't know is otherwise left in peace.
   */
  public void failed(Fault fault) {
    failure = fault;
  }

  @Override
  protected @Nullable Fault notice() {
    WantedLevels levels = wanted;
    return levels == null || levels.isEmpty() ? null : failure;
  }

  @Override
  protected @Nullable WantedLevels prepare(Snapshot candidate, Binder binder) {
    if (candidate.node(LOGGING).hasChildren()) {
      StrayLevels.warnOf(candidate, binder);
    }
    return candidate.node(LOG_LEVEL).exists() || candidate.node(SPRING_LEVEL).exists()
        ? WantedLevels.read(candidate, binder)
        : null;
  }

  @Override
  protected void commit(@Nullable WantedLevels levels, Snapshot snapshot) {
    AppLogging running;
    synchronized (this) {
      wanted = levels;
      running = logging;
    }
    if (running != null) {
      running.want(levels);
      running.applyAll();
    }
  }

  @Override
  protected boolean takesPartialValues() {
    return true;
  }

  @Override
  protected void addVerdicts(Node node, List<Verdict> verdicts) {
    Key key = node.key();
    if (key.depth() > 2 && (key.startsWith(LOG_LEVEL) || key.startsWith(SPRING_LEVEL))) {
      verdicts.addAll(LevelVerdicts.of(node, logging()));
      for (String framework : UnreachableFrameworks.among(jvm.getAllLoadedClasses())) {
        verdicts.add(
            Verdict.unread(framework, "the app logs through it, and Lamina can't reach it"));
      }
    }
  }

  @Override
  protected Collection<Key> keysRead() {
    return List.of(LOG_LEVEL, SPRING_LEVEL);
  }

  @Override
  protected BindingStatus status() {
    String state = isDegraded() ? "last good value" : wanted == null ? "default" : "current";
    return new BindingStatus("log levels", LOG_LEVEL.toString(), "Level", "live", state);
  }
}
