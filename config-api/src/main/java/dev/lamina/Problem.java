package dev.lamina;

/** Something wrong with the configuration. {@code toString()} gives it as one line. */
public interface Problem {
  /** Returns where it is, such as {@code appsettings.json:7}. */
  String place();

  /** Returns the key, or empty text if the problem is not about one. */
  String key();

  /** Returns the cause and the remedy. It holds no secret. */
  String message();

  /** Returns whether this is only a warning, which refuses nothing. */
  boolean isWarning();
}
