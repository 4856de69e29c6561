package dev.lamina.integrations.spring;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.support.DefaultConversionService;

/**
 * Changes single entries of a bean's map, and of the maps in it. All others keep their very
 * objects, since the class, the app or a random value may have made them.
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
        Object value = typedLike(own.get(key), entry.getValue());
        changed.put(key, Contents.asThreadSafeAs(own.get(key), value, valueType));
      }
    }
    return changed;
  }

  private static Map<?, ?> entriesOf(@Nullable Object bound) {
    return bound instanceof Map<?, ?> entries ? entries : Map.of();
  }

  /** In a map of Objects, YAML has given numbers and booleans their types, and the app may cast. */
  static @Nullable Object typedLike(@Nullable Object own, @Nullable Object value) {
    if ((own instanceof Number || own instanceof Boolean) && value instanceof String text) {
      try {
        Object typed = DefaultConversionService.getSharedInstance().convert(text, own.getClass());
        return typed != null ? typed : text;
      } catch (ConversionException isOtherText) {
        return text;
      }
    }
    return value;
  }

  /** Returns the entries of a map that another lacks, or has otherwise. */
  static Map<Object, Object> entriesNotIn(Map<?, ?> other, Map<?, ?> map) {
    Map<Object, Object> differing = new LinkedHashMap<>(map);
    differing.entrySet().removeIf(one -> Objects.equals(other.get(one.getKey()), one.getValue()));
    return differing;
  }
}
