package dev.lamina.integrations.microprofile;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.ConfigAdapter;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.adapter.PrivateFields;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.Look;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.SafeText;
import io.smallrye.config.SmallRyeConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;

/** One copy of SmallRye Config. It keeps nothing of its configs but text. */
public final class MicroProfileAdapter extends ConfigAdapter {
  /** A source may change at any time and tells nobody, so a reading serves only this long. */
  private static final long FRESH_NANOS = 1_000_000_000L;

  private final RunningConfigs configs;
  private final PrivateFields fields;
  private final AtomicLong expiries = new AtomicLong();
  private final Set<String> unreadable = new ConcurrentSkipListSet<>();
  private volatile long readAt;

  public MicroProfileAdapter(AgentServices agent) {
    super(agent, MicroProfileIntegration.DESCRIPTION);
    this.fields = new PrivateFields(agent);
    this.configs = new RunningConfigs(fields);
  }

  @Override
  protected boolean note(HookCall call) {
    switch (call.name()) {
      case MicroProfileIntegration.BUILT ->
          configs.wasBuilt(Objects.requireNonNull(call.result(SmallRyeConfig.class)));
      case MicroProfileIntegration.SET_BY_QUARKUS ->
          configs.wasSetByQuarkus(call.nullableArgument(0, SmallRyeConfig.class));
      case MicroProfileIntegration.REGISTRY_CHANGED -> configs.registryChanged();
      default -> throw new IllegalArgumentException(call.name());
    }
    return true;
  }

  @Override
  protected void find(List<Class<?>> loaded) {
    configs.catchUp(loaded);
  }

  @Override
  public long version() {
    List<RunningConfig> running = configs.all();
    boolean hasExpired =
        !running.isEmpty() && agent.engine().scheduler().now() - readAt > FRESH_NANOS;
    long version = hasExpired ? expiries.incrementAndGet() : expiries.get();
    for (RunningConfig one : running) {
      version = version * 1_000_003 + System.identityHashCode(one.config());
    }
    return version;
  }

  @Override
  public List<AppConfig> read(Look look) {
    List<RunningConfig> running = configs.all();
    return running.stream()
        .map(one -> configOf(one, prefixOf(one, running), one == running.get(0), look))
        .toList();
  }

  private AppConfig configOf(RunningConfig one, String prefix, boolean isFirst, Look look) {
    List<AppSource> sources = one.underItsLoader(() -> AppSource.allOf(one, prefix, look));
    ConfigReader reader = new ConfigReader(one.config(), sources, prefix);
    List<AppConfig.Source> all = new ArrayList<>(List.of(reader.untraced));
    sources.forEach(source -> all.add(source.shown));
    return new AppConfig(
        all,
        tooLarge -> {
          List<AppSource> unlisted =
              sources.stream().filter(source -> tooLarge.contains(source.shown)).toList();
          List<AppConfig.Value> values =
              one.underItsLoader(
                  () -> reader.read(ConfigNames.of(one.config(), sources, unlisted, fields)));
          if (isFirst) {
            unreadable.clear();
          }
          unreadable.addAll(reader.failed());
          readAt = agent.engine().scheduler().now();
          return values;
        });
  }

  private static String prefixOf(RunningConfig one, List<RunningConfig> all) {
    List<RunningConfig> namesakes =
        all.stream().filter(other -> other.name().equals(one.name())).toList();
    String number = namesakes.size() == 1 ? "" : " #" + (namesakes.indexOf(one) + 1);
    return all.size() == 1 ? "" : "[" + one.name() + number + "] ";
  }

  @Override
  public List<SourceStatus> remarks() {
    String name = "app: " + description();
    if (!unreadable.isEmpty()) {
      return List.of(
          SourceStatus.notUnderstood(
              name,
              "the app's value can't be shown for "
                  + SafeText.brief(String.join(", ", unreadable))));
    }
    String why = "no config is registered, and one that was only built can't be found by attach";
    return configs.all().isEmpty() && configs.mayMissOne()
        ? List.of(SourceStatus.notUnderstood(name, why))
        : List.of();
  }
}
