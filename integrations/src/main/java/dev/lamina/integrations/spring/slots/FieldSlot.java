package dev.lamina.integrations.spring.slots;

import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** A field that is not final, and is written directly. */
public final class FieldSlot extends Slot {
  private final Field field;

  /** The field must be accessible. */
  public FieldSlot(Object owner, Field field) {
    super(owner, field);
    this.field = field;
  }

  @Override
  Held read() {
    return Held.of(ReflectionUtils.getField(field, owner));
  }

  @Override
  Held write(Held now, @Nullable Object value) {
    set(field, owner, value);
    return Held.of(value);
  }

  static void set(Field field, Object owner, @Nullable Object value) {
    ReflectionUtils.setField(field, owner, value);
    // The app's field is seldom volatile.
    VarHandle.fullFence();
  }

  @Override
  public List<Field> fields() {
    return List.of(field);
  }
}
