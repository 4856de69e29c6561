package dev.lamina.integrations.spring;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * Tells whether a property is still as Spring has bound it. If the app has given its objects more,
 * such as a decoded password or a client, newly bound ones would lack that. They are compared by
 * their fields, since most have no {@code equals}, or one that leaves out such state.
 */
final class BoundObjects {
  /** Objects may refer to each other in a cycle. */
  private static final int DEEPEST = 12;

  private BoundObjects() {}

  /** Says whether what is held agrees with what is bound. A map may have further entries. */
  static boolean agree(@Nullable Object held, @Nullable Object bound) {
    if (held instanceof Map<?, ?> all && bound instanceof Map<?, ?> some) {
      return some.entrySet().stream().allMatch(one -> agree(all.get(one.getKey()), one.getValue()));
    }
    return areAlike(held, MapChanges.typedLike(held, bound), 0);
  }

  /** Says whether a value is or holds an object with properties of its own. */
  static boolean areIn(@Nullable Object value) {
    return hasObjects(value, 0);
  }

  private static boolean hasObjects(@Nullable Object value, int depth) {
    List<?> items = itemsOf(value instanceof Map<?, ?> map ? map.values() : value);
    return items == null
        ? isObject(value)
        : depth > DEEPEST || items.stream().anyMatch(item -> hasObjects(item, depth + 1));
  }

  private static boolean isObject(@Nullable Object value) {
    return value != null
        && !(value instanceof Enum)
        && BeanProperty.isNested(ResolvableType.forClass(value.getClass()));
  }

  private static @Nullable List<?> itemsOf(@Nullable Object value) {
    if (value instanceof Object[] items) {
      return Arrays.asList(items);
    }
    return value instanceof Collection<?> items ? new ArrayList<>(items) : null;
  }

  private static boolean areAlike(@Nullable Object one, @Nullable Object other, int depth) {
    if (one == other || one == null || other == null || depth > DEEPEST) {
      return one == other;
    } else if (one instanceof Map<?, ?> these && other instanceof Map<?, ?> those) {
      return these.keySet().equals(those.keySet())
          && those.entrySet().stream()
              .allMatch(entry -> areAlike(these.get(entry.getKey()), entry.getValue(), depth + 1));
    }
    List<?> these = itemsOf(one);
    List<?> those = itemsOf(other);
    if (these != null && those != null && hasObjects(those, depth)) {
      return these.size() == those.size()
          && IntStream.range(0, these.size())
              .allMatch(i -> areAlike(these.get(i), those.get(i), depth + 1));
    }
    boolean trustsEquals = !isObject(other) || BeanProperty.isOfLibrary(other.getClass());
    return (trustsEquals && Contents.areSame(one, other))
        || (isObject(other)
            && one.getClass() == other.getClass()
            && haveAlikeFields(one, other, depth));
  }

  private static boolean haveAlikeFields(Object one, Object other, int depth) {
    List<Field> fields = new ArrayList<>();
    ReflectionUtils.doWithFields(
        one.getClass(), fields::add, field -> !Modifier.isStatic(field.getModifiers()));
    return fields.stream().allMatch(Field::trySetAccessible)
        ? fields.stream()
            .allMatch(
                field ->
                    areAlike(
                        ReflectionUtils.getField(field, one),
                        ReflectionUtils.getField(field, other),
                        depth + 1))
        : one.equals(other);
  }
}
