package dev.lamina.integrations.spring.slots;

import java.lang.reflect.Field;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a slot holds at one moment.
 *
 * @param fields the values of all fields that its setter writes, if they are all that it changes
 */
public record Held(@Nullable Object value, Map<Field, @Nullable Object> fields) {
  /** The value of an entry that its map does not have. */
  public static final Object ABSENT = new Object();

  /** The value of a slot that can't be read. */
  public static final Object UNKNOWN = new Object();

  static Held of(@Nullable Object value) {
    return new Held(value, Map.of());
  }

  /** A value that has been bound anew from the same text, as Spring Cloud does, is the same. */
  boolean isSameAs(Held other) {
    return (value == UNKNOWN || other.value == UNKNOWN || Fingerprint.areAlike(value, other.value))
        && fields.entrySet().stream()
            .filter(field -> other.fields.containsKey(field.getKey()))
            .allMatch(
                field -> Fingerprint.areAlike(field.getValue(), other.fields.get(field.getKey())));
  }
}
