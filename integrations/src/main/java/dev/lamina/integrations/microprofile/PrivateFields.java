package dev.lamina.integrations.microprofile;

import dev.lamina.integrations.adapter.AgentServices;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** Reads what the libraries give out only by creating it, or by filling a cache of the app's. */
final class PrivateFields {
  private final AgentServices agent;

  PrivateFields(AgentServices agent) {
    this.agent = agent;
  }

  /** Takes null as the owner of a static field. */
  @Nullable Object read(Class<?> type, String name, @Nullable Object owner) {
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
