package dev.lamina;

import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * A typed value that follows changes. Get one from {@link Config#live}, or declare a {@link
 * Setting} field of this type.
 *
 * @param <T> the bound type
 */
public interface Live<T> extends Supplier<T> {
  /** Returns the current value. It costs one volatile read. */
  @Override
  T get();

  /** Calls a listener with the old and the new value after each change. */
  Subscription onChange(BiConsumer<? super T, ? super T> listener);
}
