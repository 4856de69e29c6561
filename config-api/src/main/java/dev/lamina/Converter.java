package dev.lamina;

/**
 * Turns text into a type that Lamina does not know. List the class in {@code
 * META-INF/services/dev.lamina.Converter}. A type of your own needs none: give it a static {@code
 * of}, {@code valueOf} or {@code parse} method.
 *
 * @param <T> the type that it makes
 */
public interface Converter<T> {
  /** Returns the type that it makes. */
  Class<T> type();

  /** Converts trimmed text. What this throws is reported as a problem of the key. */
  T convert(String text);
}
