package dev.lamina.runtime.internal.state;

import java.time.Instant;

/** An override that outlives the process: its value in the clear, and who saved it. */
public record SavedOverride(
    String key, String value, boolean secret, String user, String host, Instant time) {

  /** Leaves the value out, since it may be a secret. */
  @Override
  public String toString() {
    return key + ", saved by " + user + " at " + time;
  }
}
