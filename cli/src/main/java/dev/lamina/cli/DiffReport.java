package dev.lamina.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys that differ between environments or JVMs.
 *
 * @param notCompared the secrets of which it is not known whether they differ
 */
record DiffReport(
    List<String> sides,
    List<Difference> differences,
    List<String> notCompared,
    List<String> notes) {
  /** One key, with a value for each side. */
  record Difference(String key, List<Value> values) {}

  /**
   * What one side has.
   *
   * @param value null if it is not set
   * @param group the same for sides with the same value, which tells masked ones apart
   */
  record Value(String side, @Nullable String value, String source, int line, int group) {
    String shown() {
      return value == null ? "(not set)" : value;
    }
  }
}
