package dev.lamina.runtime.internal.placeholders;

import org.jspecify.annotations.Nullable;

/** A framework that has values and placeholders of its own, and is handed Lamina's values. */
public interface ForeignSyntax {
  /** Returns what the framework has for a placeholder's name, as written in its syntax. */
  @Nullable String valueOf(String name);

  /** Returns what must stand before a literal <code>${</code>, which may be nothing. */
  String escape();

  /** Writes literal text so that the framework finds no placeholder in it. */
  default String quote(String literal) {
    StringBuilder quoted = new StringBuilder();
    int done = 0;
    for (int start = literal.indexOf("${"); start >= 0; start = literal.indexOf("${", start + 2)) {
      if (Placeholder.end(literal, start) >= 0) {
        quoted.append(literal, done, start).append(escape());
        done = start;
      }
    }
    return done == 0 && quoted.length() == 0
        ? literal
        : quoted.append(literal, done, literal.length()).toString();
  }
}
