package dev.lamina;

import java.util.concurrent.atomic.AtomicBoolean;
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
    for (int attemptsLeft = 10; ; attemptsLeft--) {
      T first = get();
      // Its monitor keeps the listener's calls from overlapping.
      AtomicBoolean isFollowing = new AtomicBoolean();
      synchronized (isFollowing) {
        Subscription later =
            onChange(
                (old, now) -> {
                  synchronized (isFollowing) {
                    if (isFollowing.get()) {
                      listener.accept(now);
                    }
                  }
                });
        try {
          // A change while subscribing may or may not be heard of, so then this starts again.
          T current = get();
          if (current == first || attemptsLeft == 0) {
            listener.accept(current);
            isFollowing.set(true);
            return later;
          }
        } finally {
          if (!isFollowing.get()) {
            later.close();
          }
        }
      }
    }
  }
}
