package dev.lamina.integrations.spring;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.Resource;

/** Compares and copies the values of the app's beans. */
final class Contents {
  private Contents() {}

  static boolean areSame(@Nullable Object one, @Nullable Object other) {
    if (one instanceof Collection<?> these && other instanceof Collection<?> those) {
      // A getter may wrap its list or set in a view that has no equals.
      boolean hasNoOrder = one instanceof Set || other instanceof Set;
      return hasNoOrder
          ? these.size() == those.size() && these.containsAll(those)
          : areSame(these.toArray(), those.toArray());
    } else if (one instanceof Object[] these && other instanceof Object[] those) {
      return these.length == those.length
          && IntStream.range(0, these.length).allMatch(i -> areSame(these[i], those[i]));
    } else if (one instanceof Pattern pattern && other instanceof Pattern same) {
      return pattern.pattern().equals(same.pattern()) && pattern.flags() == same.flags();
    } else if (one instanceof Resource resource && other instanceof Resource same) {
      // Its equals also compares the class loader of the thread that has converted it.
      return resource.getDescription().equals(same.getDescription());
    }
    return Objects.deepEquals(one, other);
  }

  /** Returns a copy of a collection, map or array, which the app can't change. Others stay. */
  static @Nullable Object copyOf(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      Collection<Object> copy = ThreadSafeKinds.emptyLike(items);
      if (copy == null) {
        copy =
            items instanceof List
                ? new ArrayList<>()
                : CollectionFactory.createApproximateCollection(items, items.size());
      }
      copy.addAll(items);
      return copy;
    } else if (value instanceof Map<?, ?> entries) {
      return copyOfMap(entries);
    }
    return value instanceof Object[] items ? items.clone() : value;
  }

  static Map<Object, Object> copyOfMap(Map<?, ?> entries) {
    Map<Object, Object> copy = ThreadSafeKinds.emptyLike(entries);
    if (copy == null) {
      copy = CollectionFactory.createApproximateMap(entries, entries.size());
    }
    copy.putAll(entries);
    return copy;
  }

  /** Gives a map or collection of the app's the contents that it once had. Others stay. */
  @SuppressWarnings("unchecked") // They have come from that very one.
  static void refill(@Nullable Object held, @Nullable Object contents) {
    if (held instanceof Map<?, ?> map && contents instanceof Map<?, ?> entries) {
      ((Map<Object, Object>) map).putAll(entries);
      map.keySet().retainAll(entries.keySet());
    } else if (held instanceof Collection<?> all && contents instanceof Collection<?> items) {
      all.clear();
      ((Collection<Object>) all).addAll(items);
    }
  }

  /** Moves new items into a collection of the kind of the app's own, if that is thread-safe. */
  static @Nullable Object asThreadSafeAs(
      @Nullable Object own, @Nullable Object value, ResolvableType type) {
    Collection<Object> safe =
        own instanceof Collection<?> kind ? ThreadSafeKinds.emptyLike(kind) : null;
    if (safe == null
        || !type.toClass().isInstance(safe)
        || !(value instanceof Collection<?> items)) {
      return value;
    }
    safe.addAll(items);
    return safe;
  }
}
