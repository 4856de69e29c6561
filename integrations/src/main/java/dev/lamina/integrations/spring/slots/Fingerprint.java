package dev.lamina.integrations.spring.slots;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.util.CollectionUtils;
import org.springframework.util.ReflectionUtils;

/**
 * All that a value holds at one moment, to tell later whether it is still the same. It reads
 * fields, since most of an app's classes have no {@code equals}, or one that leaves out some of
 * their state. A value that is too large, or that changes while it is read, is like no other.
 */
public final class Fingerprint {
  private static final int MOST_OBJECTS = 100_000;
  private static final int DEEPEST = 16;

  private final Object contents;
  private int objects;

  public Fingerprint(@Nullable Object value) {
    Object read;
    try {
      read = contentsOf(value, 0);
    } catch (RuntimeException changingOrTooLarge) {
      read = new Object();
    }
    contents = read;
  }

  static boolean areAlike(@Nullable Object one, @Nullable Object other) {
    return one == other
        || (one != null && other != null && new Fingerprint(one).matches(new Fingerprint(other)));
  }

  public boolean matches(Fingerprint other) {
    return contents.equals(other.contents);
  }

  private Object contentsOf(@Nullable Object value, int depth) {
    if (++objects > MOST_OBJECTS || depth > DEEPEST) {
      throw new IllegalStateException();
    } else if (value == null) {
      return Optional.empty();
    } else if (value instanceof Map<?, ?> map) {
      Map<Object, Object> entries = new HashMap<>();
      map.forEach(
          (key, item) -> entries.put(contentsOf(key, depth + 1), contentsOf(item, depth + 1)));
      return entries;
    } else if (value instanceof Collection<?> || value.getClass().isArray()) {
      Collection<Object> items = value instanceof Set ? new HashSet<>() : new ArrayList<>();
      Collection<?> all =
          value instanceof Collection<?> given ? given : CollectionUtils.arrayToList(value);
      all.forEach(item -> items.add(contentsOf(item, depth + 1)));
      return items;
    } else if (value instanceof Resource resource) {
      // It also holds the class loader of the thread that has converted it.
      return resource.getDescription();
    } else if (value instanceof Enum<?> constant) {
      return constant;
    } else if (value.getClass().getClassLoader() == null
        || value.getClass().getName().startsWith("java.")) {
      // The JDK's fields are closed, and a Pattern or an AtomicInteger has no equals.
      return List.of(value.getClass(), value.toString());
    }
    List<Object> fields = new ArrayList<>(List.of(value.getClass()));
    ReflectionUtils.doWithFields(
        value.getClass(),
        field -> {
          field.setAccessible(true);
          fields.add(contentsOf(field.get(value), depth + 1));
        },
        field -> !Modifier.isStatic(field.getModifiers()));
    return fields;
  }
}
