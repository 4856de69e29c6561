package dev.lamina.runtime.internal.commit;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** New versions of some layers, which {@link Committer} may or may not put into effect. */
public interface Proposal {
  /** Returns a snapshot with these versions in it, and changes nothing. */
  Snapshot applyTo(Snapshot current);

  /**
   * Returns why it is refused after all, once the writes that can fail have been made.
   *
   * @param leftAlone as in {@link Trial}
   */
  default List<Fault> lastObjections(Map<String, String> leftAlone) {
    return List.of();
  }

  /** Returns the keys whose persisted overrides it changes, for the history. */
  default Map<Key, HistoryEntry.Persisted> persisted() {
    return Map.of();
  }

  /**
   * Writes what must be on disk before the change counts.
   *
   * @throws UncheckedIOException with a message for the user
   */
  default void persist(Snapshot candidate) {}

  /** Says whether it sets a test's values or takes them back, which no binding can refuse. */
  default boolean isForTest() {
    return false;
  }

  /** Is told that these versions are in effect. */
  default void accepted() {}

  /** Returns a proposal of these versions and others, which stand or fall together. */
  default Proposal and(Proposal other) {
    Proposal first = this;
    return new Proposal() {
      @Override
      public Snapshot applyTo(Snapshot current) {
        return other.applyTo(first.applyTo(current));
      }

      @Override
      public List<Fault> lastObjections(Map<String, String> leftAlone) {
        List<Fault> objections = first.lastObjections(leftAlone);
        return objections.isEmpty() ? other.lastObjections(leftAlone) : objections;
      }

      @Override
      public Map<Key, HistoryEntry.Persisted> persisted() {
        return first.persisted().isEmpty() ? other.persisted() : first.persisted();
      }

      @Override
      public void persist(Snapshot candidate) {
        first.persist(candidate);
        other.persist(candidate);
      }

      @Override
      public void accepted() {
        first.accepted();
        other.accepted();
      }
    };
  }
}
