package dev.lamina.agent.hook;

import dev.lamina.boot.Bridge;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts the hooks of each integration into its registered classes, and reports what fails. */
final class HookInstaller {
  private final Engine engine;
  private final Instrumentation jvm;
  private final Map<String, List<String>> registrations;
  private final HookCalls calls;

  HookInstaller(
      Engine engine,
      LevelBinding levels,
      Instrumentation jvm,
      Map<String, List<String>> registrations) {
    this.engine = engine;
    this.jvm = jvm;
    this.registrations = registrations;
    this.calls = new HookCalls(new AgentServices(engine, levels, jvm));
  }

  /** Returns the class file with its hooks, or null if it has none. */
  byte @Nullable [] hook(
      @Nullable ClassLoader loader, String name, boolean isLoaded, byte[] classFile) {
    byte[] hooked = classFile;
    for (String integration : integrationsOf(name)) {
      try {
        Bridge.frameworks = calls;
        hooked = calls.weave(integration, loader, name, isLoaded, hooked);
      } catch (Throwable e) {
        // The JVM would take an exception as "no change", and say nothing.
        report(integration, name.replace('/', '.'), e);
      }
    }
    if (hooked == classFile) {
      return null;
    }
    engine.log().detail("hooked " + name.replace('/', '.'));
    return hooked;
  }

  private void report(String integration, String className, Throwable e) {
    try {
      calls.integration(integration).report(className, e);
    } catch (ReflectiveOperationException unloadable) {
      String cause = StackTraces.describe(unloadable);
      engine.report(Fault.error(className, "", "it is NOT hooked; please report " + cause));
    }
  }

  private List<String> integrationsOf(String className) {
    List<String> integrations = new ArrayList<>();
    for (Map.Entry<String, List<String>> registration : registrations.entrySet()) {
      if (registration.getValue().contains(className)) {
        integrations.add(registration.getKey());
      }
    }
    return integrations;
  }

  /** Hooks the registered ones among the classes that are loaded already. */
  void catchUp(List<Class<?>> found, List<Class<?>> loaded) {
    List<Class<?>> registered = new ArrayList<>();
    for (Class<?> type : found) {
      try {
        jvm.retransformClasses(type);
      } catch (Exception | LinkageError | InternalError e) {
        if (!canBeLinked(type)) {
          continue;
        }
        for (String integration : integrationsOf(FrameworkHooks.internalName(type))) {
          report(integration, type.getName(), e);
        }
      }
      registered.add(type);
    }
    for (Map.Entry<String, List<String>> registration : registrations.entrySet()) {
      List<Class<?>> own = new ArrayList<>();
      for (Class<?> type : registered) {
        if (registration.getValue().contains(FrameworkHooks.internalName(type))) {
          own.add(type);
        }
      }
      try {
        if (!own.isEmpty()) {
          calls.integration(registration.getKey()).catchUp(own, loaded);
        }
      } catch (ReflectiveOperationException e) {
        report(registration.getKey(), own.get(0).getName(), e);
      }
    }
  }

  /**
   * Spring Boot, for one, loads its Log4j classes in an app that has no Log4j. Such a class can
   * never run, and the JVM refuses to transform it. Asking for its constructors links it, and runs
   * nothing.
   */
  private static boolean canBeLinked(Class<?> type) {
    try {
      Object unused = type.getDeclaredConstructors();
      return true;
    } catch (LinkageError lacksItsLibrary) {
      return false;
    }
  }

  /** In a start from the app's manifest, that manifest decides what the agent may do. */
  void reportUnhookable(List<Class<?>> found) {
    List<String> names = new ArrayList<>();
    for (Class<?> type : found) {
      names.add(type.getName());
    }
    names.sort(null);
    engine.report(
        Fault.warning(
            "META-INF/MANIFEST.MF",
            "",
            "log levels and settings do NOT reach what was loaded before Lamina started ("
                + String.join(", ", names)
                + "); add Can-Retransform-Classes: true beside Launcher-Agent-Class"));
  }
}
