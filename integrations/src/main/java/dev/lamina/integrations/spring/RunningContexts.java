package dev.lamina.integrations.spring;

import dev.lamina.integrations.adapter.AgentServices;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ReflectionUtils;

/** Finds the contexts that Spring Boot started before the agent came. */
final class RunningContexts {
  private RunningContexts() {}

  /** Boot's shutdown hook holds them, unless the app has turned it off or is a WAR. */
  static List<ConfigurableApplicationContext> of(Class<?> springApplication, AgentServices agent) {
    agent.open(springApplication, RunningContexts.class);
    Object hook = fieldOf(springApplication, "shutdownHook", null);
    Object held = hook == null ? null : fieldOf(hook.getClass(), "contexts", hook);
    if (hook == null || !(held instanceof Collection<?> contexts)) {
      return List.of();
    }
    List<ConfigurableApplicationContext> found = new ArrayList<>();
    // This is the lock under which the hook changes the set.
    synchronized (hook.getClass()) {
      contexts.forEach(context -> found.add((ConfigurableApplicationContext) context));
    }
    return found.stream().filter(ConfigurableApplicationContext::isRunning).toList();
  }

  private static @Nullable Object fieldOf(Class<?> type, String name, @Nullable Object owner) {
    Field field = ReflectionUtils.findField(type, name);
    if (field == null) {
      return null;
    }
    field.setAccessible(true);
    return ReflectionUtils.getField(field, owner);
  }
}
