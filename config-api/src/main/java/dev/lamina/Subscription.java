package dev.lamina;

/** A listener's registration. Lamina holds the listener until this is closed. */
public interface Subscription extends AutoCloseable {
  /** Stops the calls. One that is under way finishes. */
  @Override
  void close();
}
