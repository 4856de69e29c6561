package dev.lamina.runtime.internal.notify;

/**
 * Who asks for an override.
 *
 * @param host where the call came from, or empty text
 */
public record Caller(String user, String host) {
  /** The app's own code. */
  public static final Caller APP = new Caller("app", "");

  /** The annotation of a test. */
  public static final Caller TEST = new Caller("@WithSettings", "");
}
