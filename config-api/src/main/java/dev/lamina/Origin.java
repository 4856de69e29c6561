package dev.lamina;

import java.util.Optional;

/** What one layer says about a key, and where it says so. */
public interface Origin {
  /** Returns the value, masked if secret. It is empty where this layer removes the key. */
  Optional<String> value();

  /** Returns the file, variable or other place. */
  String source();

  /** Returns the line, from 1, or 0 if the source has no lines. */
  int line();
}
