package dev.lamina.agent.logging;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.live.Binding;
import dev.lamina.runtime.internal.live.BindingStatus;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows the level keys. With no such key and no logging, no other class of this package loads.
 */
public final class LevelBinding extends Binding<WantedLevels> {
  static final Key LOG_LEVEL = Key.of("Logging:LogLevel");
  static final Key SPRING_LEVEL = Key.of("logging.level");

  private volatile @Nullable WantedLevels wanted;
  private volatile @Nullable AppLogging logging;

  public LevelBinding() {
    super(List.of(LOG_LEVEL, SPRING_LEVEL));
  }

  /** Returns the app's logging, which follows the levels from then on. */
  public synchronized AppLogging logging() {
    if (logging == null) {
      logging = new AppLogging();
      logging.want(wanted);
    }
    return logging;
  }

  @Override
  protected @Nullable WantedLevels prepare(Snapshot candidate, Binder binder) {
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
  protected BindingStatus status() {
    String state = isDegraded() ? "last good value" : wanted == null ? "default" : "current";
    return new BindingStatus("log levels", LOG_LEVEL.toString(), "Level", "live", state);
  }
}
