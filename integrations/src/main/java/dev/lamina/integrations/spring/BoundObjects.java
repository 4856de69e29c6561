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
 * Tells whether the objects in a property are still as Spring has bound them. If the app has given
 * them more, such as a decoded password or a client, newly bound ones would lack that. They are
 * compared by their fields, since most have no {@code equals}, or one that leaves out such state.
 */
final class BoundObjects {
  /** Objects may refer to each other in a cycle. */
  private static final int DEEPEST = 12;

  private BoundObjects() {}

  /** Looks only at objects of the app's types, and in a map only at those that are bound. */
  static boolean areUnchanged(@Nullable Object held, @Nullable Object bound) {
    if (held instanceof Map<?, ?> all && bound instanceof Map<?, ?> some) {
      return some.entrySet().stream()
          .allMatch(entry -> areUnchanged(all.get(entry.getKey()), entry.getValue()));
    }
    return !hasObjects(bound, 0) || areAlike(held, bound, 0);
  }

  private static boolean hasObjects(@Nullable Object value, int depth) {
    List<?> items = itemsOf(value instanceof Map<?, ?> map ? map.values() : value);
    return items == null
        ? isOfApp(value)
        : depth > DEEPEST || items.stream().anyMatch(item -> hasObjects(item, depth + 1));
  }

  private static boolean isOfApp(@Nullable Object value) {
    return value != null
        && BeanProperty.isNested(ResolvableType.forClass(value.getClass()))
        && !(value instanceof Enum)
        && !BeanProperty.isOfLibrary(value.getClass());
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
    return isOfApp(other)
        ? one.getClass() == other.getClass() && haveAlikeFields(one, other, depth)
        : Contents.areSame(one, other);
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
