package dev.lamina.integrations.spring.code;

/** Where a value in a method came from, as far as the method's own instructions show. */
sealed interface Origin {
  enum Plain implements Origin {
    UNKNOWN,
    THIS,
    CONSTANT,
    NEW_OBJECT
  }

  /** Counts from 0, without {@code this}. */
  record Parameter(int index) implements Origin {}

  /** An instance field, or the result of a method without arguments, of another value. */
  record Part(Origin whole, Member member) implements Origin {
    boolean isField() {
      return !member.descriptor().startsWith("(");
    }
  }

  record StaticField(Member field) implements Origin {}

  /** What an {@code AtomicReference} holds. */
  record Referent(Origin reference) implements Origin {}

  /** A field plus or minus a constant. */
  record Count(Member field) implements Origin {}

  /**
   * A lambda or method reference.
   *
   * @param implemented the interface's method, with the types that this lambda takes
   */
  record Lambda(Instruction making, Member implemented) implements Origin {}
}
