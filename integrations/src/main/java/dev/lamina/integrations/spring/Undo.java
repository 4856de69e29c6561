package dev.lamina.integrations.spring;

/** Puts back what a target held before a write. */
interface Undo extends Runnable {
  /** Runs a write that this is to undo, and may watch what that does. */
  default void watch(Runnable write) {
    write.run();
  }
}
