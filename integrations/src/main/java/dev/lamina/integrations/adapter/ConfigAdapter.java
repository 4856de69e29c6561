package dev.lamina.integrations.adapter;

import dev.lamina.runtime.internal.observe.ObservedSource;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The base of an adapter that shows a framework's configuration. Its hooks only note what the app
 * has loaded, and {@link #read} is called when an operator asks.
 */
public abstract class ConfigAdapter implements Adapter, ObservedSource {
  /** A starting app loads much in a short time, and the MBeans need only follow the last of it. */
  private static final long QUIET_NANOS = 1_000_000_000L;

  protected final AgentServices agent;
  private final String description;
  private final AtomicLong changes = new AtomicLong();

  protected ConfigAdapter(AgentServices agent, String description) {
    this.agent = agent;
    this.description = description;
  }

  /** Notes what a hook tells of, and says whether that is news. It runs on the app's thread. */
  protected abstract boolean note(HookCall call);

  /** Finds what the app had loaded before the agent came. */
  protected abstract void find(List<Class<?>> loaded);

  @Override
  public final @Nullable Object onHook(HookCall call) {
    if (agent.engine().options().observesApp() && note(call)) {
      announce();
    }
    return null;
  }

  @Override
  public final void catchUp(List<Class<?>> loaded) {
    if (agent.engine().options().observesApp()) {
      find(loaded);
      announce();
    }
  }

  private void announce() {
    long change = changes.incrementAndGet();
    // The constructor can't do this, since of two adapters one may be dropped.
    if (change == 1) {
      agent.engine().operatorView().observe(this);
    }
    Scheduler scheduler = agent.engine().scheduler();
    scheduler.at(
        scheduler.now() + QUIET_NANOS,
        () -> {
          if (change == changes.get()) {
            agent.engine().operatorView().appChanged();
          }
        });
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public long version() {
    return changes.get();
  }
}
