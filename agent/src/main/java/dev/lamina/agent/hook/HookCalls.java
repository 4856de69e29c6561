package dev.lamina.agent.hook;

import dev.lamina.agent.security.Privileges;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Integration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Weaves calls into the hooked methods, and on the app's threads passes each to its integration.
 */
final class HookCalls implements BiFunction<String, Object[], @Nullable Object> {
  private record Target(ActiveIntegration integration, String hook) {}

  private final AgentServices agent;
  private final Map<String, ActiveIntegration> byClassName = new ConcurrentHashMap<>();
  private final Map<String, Target> byId = new ConcurrentHashMap<>();

  HookCalls(AgentServices agent) {
    this.agent = agent;
  }

  /** No lock is held while its class loads, since a transformer runs under a class loader's. */
  ActiveIntegration integration(String className) throws ReflectiveOperationException {
    ActiveIntegration known = byClassName.get(className);
    if (known != null) {
      return known;
    }
    Integration declared =
        Class.forName(className).asSubclass(Integration.class).getConstructor().newInstance();
    ActiveIntegration made = new ActiveIntegration(declared, agent);
    return Objects.requireNonNullElse(byClassName.putIfAbsent(className, made), made);
  }

  /** Adds an integration's hooks to a class. Returns the same array if it has none there. */
  byte[] weave(
      String integrationName, String className, @Nullable Class<?> redefined, byte[] classFile)
      throws ReflectiveOperationException {
    ActiveIntegration integration = integration(integrationName);
    List<Hook> hooks = integration.hooksIn(className, classFile);
    String idPrefix = integrationName + " ";
    for (Hook hook : hooks) {
      byId.put(idPrefix + hook.name(), new Target(integration, hook.name()));
    }
    return hooks.isEmpty() ? classFile : HookWeaver.weave(classFile, hooks, idPrefix, redefined);
  }

  @Override
  public @Nullable Object apply(String id, Object[] values) {
    Target target = Objects.requireNonNull(byId.get(id));
    return Privileges.areNeeded()
        ? Privileges.<@Nullable Object>get(() -> target.integration.call(target.hook, values))
        : target.integration.call(target.hook, values);
  }
}
