package dev.lamina.integrations.adapter;

import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads what the libraries give out only by creating it, or by filling a cache of the app's. */
public final class PrivateFields {
  private final AgentServices agent;

  public PrivateFields(AgentServices agent) {
    this.agent = agent;
  }

  /** Reads a field that the object's own class declares, and that is never null. */
  public Object of(Object owner, String name) {
    return Objects.requireNonNull(read(owner.getClass(), name, owner));
  }

  /** Takes null as the owner of a static field. */
  public @Nullable Object read(Class<?> type, String name, @Nullable Object owner) {
    if (type.getModule().isNamed()) {
      agent.open(type, PrivateFields.class);
    }
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
