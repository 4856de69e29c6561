package dev.lamina.integrations.spring;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;

/**
 * Makes empty collections of the JDK's thread-safe kinds. The binder keeps the kind that a bean's
 * class has chosen, and the app may go on to change it from several threads.
 */
final class ThreadSafeKinds {
  private ThreadSafeKinds() {}

  /** Returns null for a map of any other kind. */
  static @Nullable Map<Object, Object> emptyLike(Map<?, ?> own) {
    if (own instanceof ConcurrentHashMap) {
      return new ConcurrentHashMap<>();
    } else if (own instanceof ConcurrentSkipListMap<?, ?> sorted) {
      return new ConcurrentSkipListMap<>(forAny(sorted.comparator()));
    }
    return isSynchronized(own) && !(own instanceof SortedMap)
        ? Collections.synchronizedMap(new LinkedHashMap<>())
        : null;
  }

  /** Returns null for a collection of any other kind. */
  static @Nullable Collection<Object> emptyLike(Collection<?> own) {
    if (own instanceof CopyOnWriteArrayList) {
      return new CopyOnWriteArrayList<>();
    } else if (own instanceof CopyOnWriteArraySet) {
      return new CopyOnWriteArraySet<>();
    } else if (own instanceof ConcurrentHashMap.KeySetView) {
      return ConcurrentHashMap.newKeySet();
    } else if (own instanceof ConcurrentSkipListSet<?> sorted) {
      return new ConcurrentSkipListSet<>(forAny(sorted.comparator()));
    } else if (isSynchronized(own) && own instanceof List) {
      return Collections.synchronizedList(new ArrayList<>());
    }
    return isSynchronized(own) && own instanceof Set && !(own instanceof SortedSet)
        ? Collections.synchronizedSet(new LinkedHashSet<>())
        : null;
  }

  private static boolean isSynchronized(Object own) {
    return own.getClass().getName().startsWith("java.util.Collections$Synchronized");
  }

  @SuppressWarnings("unchecked") // It gets only items of the type that it has compared before.
  private static @Nullable Comparator<Object> forAny(@Nullable Comparator<?> comparator) {
    return (Comparator<Object>) comparator;
  }
}
