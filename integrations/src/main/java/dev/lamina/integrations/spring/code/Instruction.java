package dev.lamina.integrations.spring.code;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An instruction that uses a field or a method.
 *
 * @param receiver unknown for a static member
 * @param values the arguments of a call, what a lambda captures, or the one value of a write
 */
record Instruction(
    Kind kind, Member target, boolean isStatic, Origin receiver, List<Origin> values) {
  enum Kind {
    READ,
    WRITE,
    /** A call that an overriding method may get. */
    VIRTUAL_CALL,
    EXACT_CALL
  }

  boolean isCall() {
    return kind == Kind.VIRTUAL_CALL || kind == Kind.EXACT_CALL;
  }

  boolean isOnThis() {
    return receiver == Origin.Plain.THIS;
  }

  /** Returns the field of its own whose {@code AtomicInteger} or the like it sets. */
  @Nullable Member atomicField() {
    return target.type().startsWith("java/util/concurrent/atomic/") && target.name().equals("set")
        ? Frame.ownFieldOf(receiver)
        : null;
  }

  /** Says whether this is the write of {@code x++}. */
  boolean counts() {
    return kind == Kind.WRITE && values.get(0).equals(new Origin.Count(target));
  }
}
