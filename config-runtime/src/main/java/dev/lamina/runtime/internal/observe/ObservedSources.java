package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.observe.AppConfig.Source;
import dev.lamina.runtime.internal.observe.AppConfig.Value;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;

/** The observed sources, each kept from harming the others and its caller. */
final class ObservedSources {
  private static final class Registration extends WeakReference<ObservedSource> {
    /** Why its last attempt at the tree failed, or empty text. */
    volatile String failure = "";

    /**
     * What the last tree has got from it: its keys, the names of its files, and the names that are
     * no keys of their own.
     */
    volatile Set<Key> keys = Set.of();

    volatile List<String> files = List.of();
    volatile Set<String> leftOut = Set.of();

    Registration(ObservedSource source) {
      super(source);
    }
  }

  private final List<Registration> registrations = new CopyOnWriteArrayList<>();

  void add(ObservedSource source) {
    registrations.removeIf(registration -> registration.refersTo(null));
    registrations.add(new Registration(source));
    registrations.sort(
        Comparator.comparing(
            one ->
                Optional.ofNullable(one.get())
                    .map(ObservedSource::rank)
                    .orElse(ObservedSource.Rank.JVM)));
  }

  private void forEach(BiConsumer<Registration, ObservedSource> work) {
    for (Registration registration : registrations) {
      ObservedSource source = registration.get();
      try {
        if (source != null) {
          work.accept(registration, source);
        }
      } catch (OutOfMemoryError e) {
        throw e;
      } catch (Exception | Error e) {
        // This runs the app's own sources, which may throw anything.
        registration.failure = StackTraces.describe(e);
      }
    }
  }

  List<Long> versions() {
    List<Long> versions = new ArrayList<>();
    forEach((registration, source) -> versions.add(source.version()));
    return versions;
  }

  private static List<AppConfig> read(ObservedSource source, Look look) {
    List<AppConfig> configs = source.read(look);
    configs.stream()
        .flatMap(config -> config.sources().stream())
        .map(one -> one.disk == null ? null : one.disk.path())
        .filter(Objects::nonNull)
        .forEach(look::claim);
    return configs;
  }

  /** Lamina's own sources are in the heap anyway, and so are the variables. */
  private static Set<Source> tooLargeIn(AppConfig config) {
    return LookBudget.beyond(
        LookBudget.keys(),
        config.sources().stream()
            .filter(one -> !one.kind.isLaminas() && one.kind != AppConfig.Kind.PROCESS)
            .toList(),
        one -> one.keys);
  }

  void addTo(AppLayers layers, Look look) {
    forEach(
        (registration, source) -> {
          List<AppConfig> configs = read(source, look);
          Set<String> leftOut = new TreeSet<>();
          List<Map<Key, Value>> values =
              configs.stream().map(config -> valuesOf(config, leftOut)).toList();
          Set<Key> keys = new HashSet<>();
          for (int i = 0; i < configs.size(); i++) {
            AppConfig config = configs.get(i);
            boolean isNamed = config.isAlwaysNamed() || i > 0 || disagree(values);
            String prefix =
                isNamed && !config.context().isEmpty()
                    ? "app: [" + config.context() + "] "
                    : "app: ";
            layers.add(prefix, config.sources(), values.get(i));
            keys.addAll(values.get(i).keySet());
          }
          registration.keys = keys;
          registration.leftOut = leftOut;
          registration.files =
              configs.stream()
                  .flatMap(config -> config.sources().stream())
                  .filter(one -> one.kind == AppConfig.Kind.FILE)
                  .map(one -> "app: " + one.name)
                  .toList();
          registration.failure = "";
        });
  }

  /** To Lamina, max-size and maxSize are one key, and so only the first of the two can be shown. */
  private static Map<Key, Value> valuesOf(AppConfig config, Set<String> leftOut) {
    Map<Key, Value> byKey = new LinkedHashMap<>();
    for (Value value : config.values().apply(tooLargeIn(config))) {
      boolean isKey = !value.key().isRoot() && value.key().depth() <= Limits.LEVELS;
      Value twin = isKey ? byKey.putIfAbsent(value.key(), value) : null;
      if (!isKey || (twin != null && !twin.text().text().equals(value.text().text()))) {
        leftOut.add(value.key().dottedBelow(0));
      }
    }
    return byKey;
  }

  private static boolean disagree(List<Map<Key, Value>> configs) {
    return configs.stream()
        .skip(1)
        .flatMap(other -> other.values().stream())
        .anyMatch(
            value -> {
              Value main = configs.get(0).get(value.key());
              return main != null && !main.text().text().equals(value.text().text());
            });
  }

  SourceRows rows(Look look, Snapshot view) {
    SourceRows rows = new SourceRows(view);
    forEach(
        (registration, source) ->
            read(source, look).forEach(config -> rows.add(config.sources(), tooLargeIn(config))));
    return rows;
  }

  List<SourceStatus> remarks() {
    List<SourceStatus> statuses = new ArrayList<>();
    forEach((registration, source) -> statuses.addAll(source.remarks()));
    forEach(
        (registration, source) -> {
          if (!registration.leftOut.isEmpty()) {
            String names = SafeText.brief(String.join(", ", registration.leftOut));
            statuses.add(
                SourceStatus.notUnderstood(
                    "app: " + source.description(), "the app's value can't be shown for " + names));
          }
          if (!registration.failure.isEmpty()) {
            String note = "reading it failed with " + registration.failure;
            statuses.add(SourceStatus.notUnderstood("app: " + source.description(), note));
          }
        });
    return statuses;
  }

  List<String> descriptions() {
    List<String> descriptions = new ArrayList<>();
    forEach(
        (registration, source) -> {
          if (source.rank() != ObservedSource.Rank.JVM) {
            descriptions.add(source.description());
          }
        });
    return descriptions;
  }

  List<String> placesWithUnknownReads() {
    List<String> places = new ArrayList<>();
    forEach(
        (registration, source) ->
            places.addAll(
                source.readers() == null ? registration.files : source.placesWithUnknownReads()));
    return places;
  }

  /** Says of each source that has failed that its readers are not known. */
  List<String> blindSpots() {
    List<String> spots = new ArrayList<>();
    forEach(
        (registration, source) -> {
          if (!registration.failure.isEmpty()) {
            spots.add(source.description() + " is not understood");
          }
        });
    return spots;
  }

  /** Returns the readers of all sources, for one answer. */
  KeyReaders readers() {
    Map<Registration, KeyReaders> made = new HashMap<>();
    return new KeyReaders() {
      @Override
      public void addVerdicts(Node node, List<Verdict> verdicts) {
        forEach((registration, source) -> of(registration, source).addVerdicts(node, verdicts));
      }

      @Override
      public void addKeysRead(Collection<Key> keys) {
        forEach((registration, source) -> of(registration, source).addKeysRead(keys));
      }

      private KeyReaders of(Registration registration, ObservedSource source) {
        return made.computeIfAbsent(
            registration,
            any ->
                Objects.requireNonNullElseGet(
                    source.readers(),
                    () -> new Unreached(source.description(), registration.keys)));
      }
    };
  }

  /** A framework that takes nothing from Lamina. */
  private record Unreached(String name, Set<Key> keys) implements KeyReaders {
    @Override
    public void addVerdicts(Node node, List<Verdict> verdicts) {
      if (keys.contains(node.key())) {
        verdicts.add(
            Verdict.needsRestart(
                "app: " + name, "no override reaches it, so change the app's own source"));
      }
    }

    @Override
    public void addKeysRead(Collection<Key> all) {
      all.addAll(keys);
    }
  }
}
