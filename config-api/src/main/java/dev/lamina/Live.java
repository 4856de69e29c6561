package dev.lamina;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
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

  /**
   * Calls a listener with the current value before it returns, and then with the new value after
   * each change. The calls never overlap, and the last one has the value in effect. If the first
   * call throws, so does this method, and there are no further calls.
   */
  default Subscription follow(Consumer<? super T> listener) {
    Object oneAtATime = new Object();
    synchronized (oneAtATime) {
      // Subscribing comes first, so that no change can fall between the two.
      Subscription later =
          onChange(
              (old, now) -> {
                synchronized (oneAtATime) {
                  listener.accept(now);
                }
              });
      try {
        listener.accept(get());
        return later;
      } catch (RuntimeException | Error e) {
        later.close();
        throw e;
      }
    }
  }
}
