package dev.lamina.jmx.report;

import java.io.IOException;

/** Why a command has failed. Scripts depend on the kinds. */
public record Failure(Kind kind, String message) {
  /** The manual lists them. */
  public enum Kind {
    REFUSED,
    NOT_SET,
    UNHEALTHY,
    NO_AGENT,
    UNREACHABLE,
    FORBIDDEN,
    OLD_AGENT,
    NOT_CHANGED,
    UNDONE,
    NOT_UNDONE,
    INVALID,
    USAGE,
    FILE,
    INTERNAL
  }

  /** A failure on its way to the user. */
  public static final class Thrown extends IOException {
    private static final long serialVersionUID = 1L;

    private final Kind kind;

    public Thrown(Kind kind, String message) {
      super(message);
      this.kind = kind;
    }

    public Failure failure() {
      return new Failure(kind, String.valueOf(getMessage()));
    }
  }
}
