package dev.lamina.integrations.spring;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;

/**
 * Changes single entries of a bean's map, and of the maps in it. All others keep their very
 * objects, since the class, {@code @PostConstruct} or a random value may have made them.
 */
final class MapChanges {
  private MapChanges() {}

  /**
   * Returns a changed copy of a map.
   *
   * @param before the entries to change as they were bound, and {@code after} as they are now
   */
  static Map<Object, Object> applyTo(
      Map<?, ?> own, ResolvableType type, @Nullable Object before, @Nullable Object after) {
    Map<Object, Object> changed = Contents.copyOfMap(own);
    if (!type.toClass().isInstance(changed)) {
      changed =
          CollectionFactory.createMap(type.toClass(), type.asMap().resolveGeneric(0), own.size());
      changed.putAll(own);
    }
    ResolvableType valueType = type.asMap().getGeneric(1);
    for (Map.Entry<?, ?> entry : entriesOf(before).entrySet()) {
      Object key = entry.getKey();
      if (!entriesOf(after).containsKey(key)) {
        Map<Object, Object> rest = Map.of();
        if (entry.getValue() instanceof Map && own.get(key) instanceof Map<?, ?> inner) {
          rest = applyTo(inner, valueType, entry.getValue(), null);
        }
        if (rest.isEmpty()) {
          changed.remove(key);
        } else {
          changed.put(key, rest);
        }
      }
    }
    for (Map.Entry<?, ?> entry : entriesOf(after).entrySet()) {
      Object key = entry.getKey();
      if (entry.getValue() instanceof Map && own.get(key) instanceof Map<?, ?> inner) {
        changed.put(key, applyTo(inner, valueType, entriesOf(before).get(key), entry.getValue()));
      } else {
        changed.put(key, Contents.asThreadSafeAs(own.get(key), entry.getValue(), valueType));
      }
    }
    return changed;
  }

  private static Map<?, ?> entriesOf(@Nullable Object bound) {
    return bound instanceof Map<?, ?> entries ? entries : Map.of();
  }

  /** Says whether what is held agrees with what is bound. A map may have further entries. */
  static boolean holds(@Nullable Object held, @Nullable Object bound) {
    if (held instanceof Map<?, ?> all && bound instanceof Map<?, ?> some) {
      return some.entrySet().stream().allMatch(one -> holds(all.get(one.getKey()), one.getValue()));
    }
    return Contents.areSame(held, bound);
  }
}
