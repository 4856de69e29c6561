package dev.lamina.integrations.microprofile;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.observe.ObservedSource;
import dev.lamina.runtime.internal.observe.ObservedTree;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Shows operators the configs of one copy of SmallRye Config. It keeps nothing of them but text.
 */
final class ObservedConfigs implements ObservedSource, KeyReaders {
  private static final String NAME = "app: " + MicroProfileIntegration.DESCRIPTION;

  /** A source may change at any time and tells nobody, so a reading serves only this long. */
  private static final long FRESH_NANOS = 1_000_000_000L;

  /** What the last reading has found, beyond what it put into the tree. */
  private record Reading(long time, Set<Key> keys, List<String> files, Set<String> unreadable) {}

  private final RunningConfigs configs;
  private final PrivateFields fields;
  private final Scheduler clock;
  private final AtomicLong expiries = new AtomicLong();
  private volatile Reading last = new Reading(0, Set.of(), List.of(), Set.of());

  ObservedConfigs(RunningConfigs configs, PrivateFields fields, Scheduler clock) {
    this.configs = configs;
    this.fields = fields;
    this.clock = clock;
  }

  @Override
  public String description() {
    return MicroProfileIntegration.DESCRIPTION;
  }

  @Override
  public long version() {
    List<RunningConfig> running = configs.all();
    boolean hasExpired = !running.isEmpty() && clock.now() - last.time > FRESH_NANOS;
    long version = hasExpired ? expiries.incrementAndGet() : expiries.get();
    for (RunningConfig one : running) {
      version = version * 1_000_003 + System.identityHashCode(one.config());
    }
    return version;
  }

  @Override
  public void addTo(ObservedTree tree) {
    ConfigLayers layers = new ConfigLayers(tree);
    List<Path> paths = new ArrayList<>();
    List<String> files = new ArrayList<>();
    Set<String> unreadable = new TreeSet<>();
    List<RunningConfig> running = configs.all();
    for (RunningConfig one : running) {
      String prefix = prefixOf(one, running);
      List<AppSource> sources = one.underItsLoader(() -> AppSource.allOf(one.config()));
      ConfigReader reader = new ConfigReader(one.config(), sources);
      Collection<AppValue> values =
          one.underItsLoader(() -> reader.read(ConfigNames.of(one.config(), sources, fields)));
      unreadable.addAll(reader.failed());
      unreadable.addAll(layers.add(prefix, values));
      for (AppSource source : sources) {
        if (source.kind() == SourceKind.FILE) {
          files.add(prefix + source.name());
          Optional.ofNullable(source.path()).ifPresent(paths::add);
        }
      }
    }
    layers.finish();
    paths.forEach(tree::claim);
    last = new Reading(clock.now(), layers.keys(), files, unreadable);
  }

  private static String prefixOf(RunningConfig one, List<RunningConfig> all) {
    if (all.size() == 1) {
      return "app: ";
    }
    List<RunningConfig> namesakes =
        all.stream().filter(other -> other.name().equals(one.name())).toList();
    String number = namesakes.size() == 1 ? "" : " #" + (namesakes.indexOf(one) + 1);
    return "app: [" + one.name() + number + "] ";
  }

  @Override
  public List<SourceStatus> statuses() {
    List<SourceStatus> rows = new ArrayList<>();
    List<RunningConfig> running = configs.all();
    for (RunningConfig one : running) {
      rows.addAll(one.underItsLoader(() -> statusesOf(one, prefixOf(one, running))));
    }
    Collections.reverse(rows);
    Set<String> unreadable = last.unreadable;
    if (!unreadable.isEmpty()) {
      String names = SafeText.brief(String.join(", ", unreadable));
      rows.add(SourceStatus.notUnderstood(NAME, "the app's value can't be shown for " + names));
    }
    if (running.isEmpty() && configs.mayMissOne()) {
      String why = "no config is registered, and one that was only built can't be found by attach";
      rows.add(SourceStatus.notUnderstood(NAME, why));
    }
    return rows;
  }

  private static List<SourceStatus> statusesOf(RunningConfig one, String prefix) {
    List<AppSource> sources = AppSource.allOf(one.config());
    Set<AppSource> tooLarge = AppSource.tooLargeAmong(sources);
    return sources.stream()
        .map(
            source ->
                tooLarge.contains(source)
                    ? LookBudget.tooLarge(prefix + source.name())
                    : source.status(prefix + source.name()))
        .filter(row -> row.keys() > 0 || !row.state().equals("observed"))
        .toList();
  }

  @Override
  public List<String> placesWithUnknownReads() {
    return last.files;
  }

  @Override
  public KeyReaders readers() {
    return this;
  }

  @Override
  public void addVerdicts(Node node, List<Verdict> verdicts) {
    if (last.keys.contains(node.key())) {
      verdicts.add(
          Verdict.needsRestart(NAME, "no override reaches it, so change the app's own source"));
    }
  }

  @Override
  public void addKeysRead(Collection<Key> keys) {
    keys.addAll(last.keys);
  }
}
