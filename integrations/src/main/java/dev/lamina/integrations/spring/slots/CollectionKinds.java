package dev.lamina.integrations.spring.slots;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.util.ObjectUtils;

/** The kind of a collection, which a bean's class chooses and Spring's binder keeps. */
public final class CollectionKinds {
  private static final List<String> FIXED =
      List.of(
          "java.util.ImmutableCollections$",
          "java.util.Collections$Singleton",
          "java.util.Arrays$");

  private CollectionKinds() {}

  public static boolean isCollection(@Nullable Object value) {
    return value instanceof Map || value instanceof Collection || value instanceof Object[];
  }

  /**
   * Says whether a default that Spring has not bound may be replaced: the app can't have added to
   * it, and a start would replace it too. A map's entries would stay.
   */
  public static boolean hasNothingToLose(Object value) {
    return ObjectUtils.isEmpty(value)
        || value.getClass().isArray()
        || value.getClass().isRecord()
        || (value instanceof Collection
            && FIXED.stream().anyMatch(value.getClass().getName()::startsWith));
  }

  /**
   * Gives a newly bound collection the kind of the one that it replaces, if that is one of the
   * JDK's thread-safe kinds: the app may go on to change it from several threads.
   */
  public static @Nullable Object asThreadSafeAs(@Nullable Object held, @Nullable Object value) {
    String kind = held == null ? "" : held.getClass().getName();
    if (kind.startsWith("java.util.Collections$Synchronized")) {
      return synchronizedView(value);
    } else if (held == null || !kind.startsWith("java.util.concurrent.")) {
      return value;
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, Object> safe = CollectionFactory.createMap(held.getClass(), entries.size());
      safe.putAll(entries);
      return safe;
    } else if (value instanceof Collection<?> items) {
      Collection<Object> safe =
          held instanceof ConcurrentHashMap.KeySetView
              ? ConcurrentHashMap.newKeySet()
              : CollectionFactory.createCollection(held.getClass(), items.size());
      safe.addAll(items);
      return safe;
    }
    return value;
  }

  private static @Nullable Object synchronizedView(@Nullable Object value) {
    if (value instanceof NavigableMap<?, ?> sorted) {
      return Collections.synchronizedNavigableMap(sorted);
    } else if (value instanceof Map<?, ?> map) {
      return Collections.synchronizedMap(map);
    } else if (value instanceof NavigableSet<?> sorted) {
      return Collections.synchronizedNavigableSet(sorted);
    } else if (value instanceof Set<?> set) {
      return Collections.synchronizedSet(set);
    }
    return value instanceof List<?> list ? Collections.synchronizedList(list) : value;
  }
}
