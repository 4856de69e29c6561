package dev.lamina.agent.hook;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.adapter.Integration;
import dev.lamina.runtime.internal.tomcat.WebApps;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** An integration whose framework has appeared, with an adapter for each copy of it. */
final class ActiveIntegration {
  private final Integration integration;
  private final AgentServices agent;
  private final Set<String> failed = ConcurrentHashMap.newKeySet();

  /** By host. The values are weak too, since each refers to its key. */
  private final Map<@Nullable ClassLoader, WeakReference<AdapterLoader>> byHost =
      new WeakHashMap<>();

  /**
   * Each is hung on the registered classes of its host, since it would pin that host anywhere else.
   */
  private final ClassValue<AdapterLoader> byClass =
      new ClassValue<>() {
        @Override
        protected AdapterLoader computeValue(Class<?> registered) {
          try {
            ClassLoader host = integration.loaderOf(registered);
            return keepFirst(host, new AdapterLoader(integration, host));
          } catch (ClassNotFoundException e) {
            throw new TypeNotPresentException(e.getMessage(), e);
          }
        }
      };

  ActiveIntegration(Integration integration, AgentServices agent) {
    this.integration = integration;
    this.agent = agent;
  }

  private synchronized AdapterLoader keepFirst(@Nullable ClassLoader host, AdapterLoader made) {
    WeakReference<AdapterLoader> reference = byHost.get(host);
    AdapterLoader known = reference == null ? null : reference.get();
    if (known != null) {
      return known;
    }
    byHost.put(host, new WeakReference<>(made));
    return made;
  }

  List<Hook> hooksIn(String className, byte[] classFile) {
    if (!integration.isGenuine(className, classFile)) {
      return List.of();
    }
    List<Hook> hooks = new ArrayList<>();
    for (Hook hook : integration.hooks()) {
      if (hook.className().equals(className)) {
        hooks.add(hook);
      }
    }
    return hooks;
  }

  /** After a failure the answer is the last argument, so that a filter changes nothing. */
  @Nullable Object call(String hook, @Nullable Object[] values) {
    Class<?> hooked = (Class<?>) Objects.requireNonNull(values[HookCall.HOOKED_CLASS]);
    try {
      AdapterLoader loader = loaderIfAny(hooked);
      return loader == null
          ? values[values.length - 1]
          : loader.adapter(agent).onHook(new HookCall(hook, values));
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      report(hooked.getName() + " " + hook, e);
      return values[values.length - 1];
    }
  }

  /** Lets the adapter of each copy that these classes belong to find what is running already. */
  void catchUp(List<Class<?>> registered, List<Class<?>> loaded) {
    Set<AdapterLoader> done = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Class<?> type : registered) {
      try {
        AdapterLoader loader = WebApps.isStopped(type.getClassLoader()) ? null : loaderIfAny(type);
        if (loader != null && done.add(loader)) {
          loader.adapter(agent).catchUp(loaded);
        }
      } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
        report(type.getName(), e);
      }
    }
  }

  private @Nullable AdapterLoader loaderIfAny(Class<?> registered) {
    try {
      return byClass.get(registered);
    } catch (TypeNotPresentException hasNoFramework) {
      return null;
    }
  }

  /** Shows a failure, once for each place. */
  void report(String place, Throwable e) {
    if (!failed.add(place)) {
      return;
    }
    Throwable cause = e;
    while (cause.getCause() != null
        && (cause instanceof InvocationTargetException || cause instanceof IllegalStateException)) {
      cause = cause.getCause();
    }
    integration.report("please report " + place + ", " + StackTraces.describe(cause), agent);
  }
}
