package dev.lamina.integrations.microprofile;

import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.runtime.internal.watch.Scheduler;
import io.smallrye.config.SmallRyeConfig;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One copy of SmallRye Config. Its hooks note configs, which are read when an operator asks. */
public final class MicroProfileAdapter implements Adapter {
  /** A config is registered only after it is built, and a starting app builds several. */
  private static final long QUIET_NANOS = 1_000_000_000L;

  private final AgentServices agent;
  private final RunningConfigs configs;

  /** The view holds it only weakly. */
  private final ObservedConfigs observed;

  private final AtomicBoolean isObserved = new AtomicBoolean();
  private final AtomicLong changes = new AtomicLong();

  public MicroProfileAdapter(AgentServices agent) {
    this.agent = agent;
    PrivateFields fields = new PrivateFields(agent);
    this.configs = new RunningConfigs(fields);
    this.observed = new ObservedConfigs(configs, fields, agent.engine().scheduler());
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    if (agent.engine().options().observesApp()) {
      switch (call.name()) {
        case MicroProfileIntegration.BUILT ->
            configs.wasBuilt(Objects.requireNonNull(call.result(SmallRyeConfig.class)));
        case MicroProfileIntegration.SET_BY_QUARKUS ->
            configs.wasSetByQuarkus(call.nullableArgument(0, SmallRyeConfig.class));
        case MicroProfileIntegration.REGISTRY_CHANGED -> configs.registryChanged();
        default -> throw new IllegalArgumentException(call.name());
      }
      announce();
    }
    return null;
  }

  @Override
  public void catchUp(List<Class<?>> loaded) {
    if (agent.engine().options().observesApp()) {
      configs.catchUp(loaded);
      announce();
    }
  }

  private void announce() {
    // The constructor can't do this, since of two adapters one may be dropped.
    if (!isObserved.getAndSet(true)) {
      agent.engine().operatorView().observe(observed);
    }
    long change = changes.incrementAndGet();
    Scheduler scheduler = agent.engine().scheduler();
    scheduler.at(
        scheduler.now() + QUIET_NANOS,
        () -> {
          if (change == changes.get()) {
            agent.engine().operatorView().appChanged();
          }
        });
  }
}
