package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;

/** The observed sources, each kept from harming the others and its caller. */
final class ObservedSources {
  private static final class Registration extends WeakReference<ObservedSource> {
    /** Why its last attempt at the tree failed, or empty text. */
    volatile String failure = "";

    Registration(ObservedSource source) {
      super(source);
    }
  }

  private final List<Registration> registrations = new CopyOnWriteArrayList<>();

  void add(ObservedSource source, boolean isLast) {
    registrations.removeIf(registration -> registration.refersTo(null));
    registrations.add(isLast ? registrations.size() : 0, new Registration(source));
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

  void addTo(ObservedTree tree) {
    forEach(
        (registration, source) -> {
          source.addTo(tree);
          registration.failure = "";
        });
  }

  List<SourceStatus> statuses() {
    List<SourceStatus> statuses = new ArrayList<>();
    forEach((registration, source) -> statuses.addAll(source.statuses()));
    forEach(
        (registration, source) -> {
          if (!registration.failure.isEmpty()) {
            String note = "reading it failed with " + registration.failure;
            statuses.add(SourceStatus.notUnderstood("app: " + source.description(), note));
          }
        });
    return statuses;
  }

  List<String> descriptions() {
    List<String> descriptions = new ArrayList<>();
    forEach((registration, source) -> descriptions.add(source.description()));
    return descriptions;
  }

  List<String> placesWithUnknownReads() {
    List<String> places = new ArrayList<>();
    forEach((registration, source) -> places.addAll(source.placesWithUnknownReads()));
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
        return made.computeIfAbsent(registration, any -> source.readers());
      }
    };
  }
}
