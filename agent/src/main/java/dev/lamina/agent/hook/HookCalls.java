package dev.lamina.agent.hook;

import dev.lamina.agent.security.Privileges;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Integration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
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

  /**
   * Those that were woven as they loaded. A class that is transformed again must keep its fields,
   * and asking it for them would load their types inside the transformer.
   */
  private final Map<@Nullable ClassLoader, Set<String>> classesWithFields =
      Collections.synchronizedMap(new WeakHashMap<>());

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
      String integrationName,
      @Nullable ClassLoader loader,
      String className,
      boolean isLoaded,
      byte[] classFile)
      throws ReflectiveOperationException {
    ActiveIntegration integration = integration(integrationName);
    List<Hook> hooks = integration.hooksIn(className, classFile);
    String idPrefix = integrationName + " ";
    for (Hook hook : hooks) {
      byId.put(idPrefix + hook.name(), new Target(integration, hook.name()));
    }
    if (hooks.isEmpty()) {
      return classFile;
    }
    Set<String> known = classesWithFieldsIn(loader);
    byte[] woven =
        HookWeaver.weave(classFile, hooks, idPrefix, !isLoaded || known.contains(className));
    if (!isLoaded) {
      known.add(className);
    }
    return woven;
  }

  private Set<String> classesWithFieldsIn(@Nullable ClassLoader loader) {
    Set<String> none = ConcurrentHashMap.newKeySet();
    return Objects.requireNonNullElse(classesWithFields.putIfAbsent(loader, none), none);
  }

  @Override
  public @Nullable Object apply(String id, Object[] values) {
    Target target = Objects.requireNonNull(byId.get(id));
    return Privileges.areNeeded()
        ? Privileges.<@Nullable Object>get(() -> target.integration.call(target.hook, values))
        : target.integration.call(target.hook, values);
  }
}
