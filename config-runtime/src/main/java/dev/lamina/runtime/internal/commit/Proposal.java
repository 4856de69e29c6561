package dev.lamina.runtime.internal.commit;

import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.UncheckedIOException;

/** New versions of some layers, which {@link Committer} may or may not put into effect. */
public interface Proposal {
  /** Returns a snapshot with these versions in it, and changes nothing. */
  Snapshot applyTo(Snapshot current);

  /**
   * Writes what must be on disk before the change counts.
   *
   * @throws UncheckedIOException with a message for the user
   */
  default void persist(Snapshot candidate) {}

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
