package dev.lamina.spi;

import java.util.List;

/** Turns the text of a file into entries. Lamina decodes the bytes and enforces the limits. */
public interface Format {
  /** Returns the file endings that it reads, in lower case and without the dot. */
  List<String> extensions();

  /**
   * Reads a whole file. Report bad input with {@code throw out.error(…)}, and never quote the file,
   * since any line may hold a password.
   */
  void parse(String text, Entries out);
}
