package dev.lamina.integrations.spring;

import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * The fields of an object that its setter has changed, whatever their names. Where a setter
 * converts its value or ignores null, to call it again does not undo it, and these are put back
 * directly.
 */
final class TouchedFields {
  private final Object owner;
  private final Map<Field, @Nullable Object> own = new HashMap<>();
  private final Map<Field, @Nullable Object> written = new HashMap<>();

  TouchedFields(Object owner) {
    this.owner = owner;
  }

  void watch(Runnable write) {
    Map<Field, @Nullable Object> before = values();
    try {
      write.run();
    } finally {
      values()
          .forEach(
              (field, value) -> {
                if (!Objects.equals(value, before.get(field))) {
                  if (!own.containsKey(field)) {
                    own.put(field, before.get(field));
                  }
                  written.put(field, value);
                }
              });
    }
  }

  /** Returns what puts back those fields that the app has not written since. */
  Runnable restorer() {
    Map<Field, @Nullable Object> now = values();
    List<Field> intact =
        own.keySet().stream()
            .filter(field -> Objects.equals(now.get(field), written.get(field)))
            .toList();
    return () -> {
      intact.forEach(field -> ReflectionUtils.setField(field, owner, own.get(field)));
      VarHandle.fullFence();
    };
  }

  private Map<Field, @Nullable Object> values() {
    Map<Field, @Nullable Object> values = new HashMap<>();
    ReflectionUtils.doWithFields(
        owner.getClass(),
        field -> values.put(field, field.get(owner)),
        field -> !Modifier.isFinal(field.getModifiers()) && field.trySetAccessible());
    return values;
  }
}
