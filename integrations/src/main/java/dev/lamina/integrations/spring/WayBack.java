package dev.lamina.integrations.spring;

/** Puts back what a target held at one moment. */
interface WayBack extends Runnable {
  /** Runs a write that this is to undo, and may watch what that does. */
  default void watch(Runnable write) {
    write.run();
  }
}
