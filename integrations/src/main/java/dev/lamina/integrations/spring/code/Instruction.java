package dev.lamina.integrations.spring.code;

import java.util.List;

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

  /** Says whether this is the write of {@code x++}. */
  boolean counts() {
    return kind == Kind.WRITE && values.get(0).equals(new Origin.Count(target));
  }
}
