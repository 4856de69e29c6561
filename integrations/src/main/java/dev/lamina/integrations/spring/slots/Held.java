package dev.lamina.integrations.spring.slots;

import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a slot holds at one moment.
 *
 * @param fields the fields that stand for the value, if its setter changes nothing but fields
 * @param others the other fields that its setter writes
 * @param derived what the collections in all those fields held when the setter had just made them
 */
public record Held(
    @Nullable Object value,
    Map<Field, @Nullable Object> fields,
    Map<Field, @Nullable Object> others,
    Map<Field, Fingerprint> derived) {
  /** The value of an entry that its map does not have. */
  public static final Object ABSENT = new Object();

  /** The value of a slot that can't be read. */
  public static final Object UNKNOWN = new Object();

  static Held of(@Nullable Object value) {
    return new Held(value, Map.of(), Map.of(), Map.of());
  }

  Held with(@Nullable Object other) {
    return new Held(other, fields, others, derived);
  }

  Map<Field, @Nullable Object> allFields() {
    Map<Field, @Nullable Object> all = new HashMap<>(others);
    all.putAll(fields);
    return all;
  }

  /** Says whether the app has changed a collection that the setter has made from the value. */
  boolean hasChangedInside() {
    Map<Field, @Nullable Object> all = allFields();
    return derived.entrySet().stream()
        .anyMatch(one -> !one.getValue().matches(new Fingerprint(all.get(one.getKey()))));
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
