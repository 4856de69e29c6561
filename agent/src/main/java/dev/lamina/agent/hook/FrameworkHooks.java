package dev.lamina.agent.hook;

import dev.lamina.agent.security.BridgeAccess;
import dev.lamina.agent.security.Privileges;
import dev.lamina.boot.Bridge;
import dev.lamina.integrations.Integrations;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Waits for the classes that {@link Integrations} registers. Until one loads, it is the only class
 * of this package in use.
 */
public final class FrameworkHooks implements ClassFileTransformer {
  private final Engine engine;
  private final LevelBinding levels;
  private final Instrumentation jvm;

  /** By the name of an integration's class, the internal names of the classes that it registers. */
  private final Map<String, List<String>> registrations = new LinkedHashMap<>();

  private final String[] allRegistered;

  /** Has a bit for the length of each registered name, modulo 64. */
  private final long lengths;

  private volatile @Nullable HookCalls calls;

  private FrameworkHooks(Engine engine, LevelBinding levels, Instrumentation jvm) {
    this.engine = engine;
    this.levels = levels;
    this.jvm = jvm;
    List<String> all = new ArrayList<>();
    for (String registration : partsOf(Integrations.ALL, ';')) {
      List<String> names = partsOf(registration + ' ', ' ');
      registrations.put(names.remove(0), names);
      all.addAll(names);
    }
    allRegistered = all.toArray(new String[0]);
    long bits = 0;
    for (String name : allRegistered) {
      bits |= 1L << name.length();
    }
    lengths = bits;
  }

  /** Each part ends with the character. {@code String.split} would load a class before main. */
  private static List<String> partsOf(String text, char end) {
    List<String> parts = new ArrayList<>();
    for (int from = 0, to; (to = text.indexOf(end, from)) >= 0; from = to + 1) {
      parts.add(text.substring(from, to));
    }
    return parts;
  }

  /** Hooks the frameworks that load from now on, and those that are there already. */
  public static void install(
      Engine engine, LevelBinding levels, Instrumentation jvm, boolean isLate) {
    FrameworkHooks hooks = new FrameworkHooks(engine, levels, jvm);
    // Before main, only another agent or a remote source can have started any logging. In a start
    // from the manifest, the JDK's JMX connector is such an agent.
    boolean catchesUp = isLate || !hooks.registeredAmong(jvm.getAllLoadedClasses()).isEmpty();
    if (catchesUp && !jvm.isRetransformClassesSupported()) {
      hooks.reportUnhookable();
      catchesUp = false;
    }
    jvm.addTransformer(hooks, catchesUp);
    jvm.addTransformer(new BridgeAccess(engine, jvm), catchesUp);
    if (catchesUp) {
      hooks.catchUp();
    }
  }

  /** In a start from the app's manifest, that manifest decides what the agent may do. */
  private void reportUnhookable() {
    List<String> names = new ArrayList<>();
    for (Class<?> type : registeredAmong(jvm.getAllLoadedClasses())) {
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

  private List<Class<?>> registeredAmong(Class<?>[] classes) {
    Module base = Object.class.getModule();
    Module own = FrameworkHooks.class.getModule();
    List<Class<?>> registered = new ArrayList<>();
    for (Class<?> type : classes) {
      // Most are of java.base or ours, and their names would be the larger part of the cost.
      Module module = type.getModule();
      if (module != base && module != own && isRegistered(internalName(type))) {
        registered.add(type);
      }
    }
    return registered;
  }

  private static String internalName(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  /** This runs for every class that loads, so it does not hash the name. */
  private boolean isRegistered(String name) {
    if ((lengths >>> name.length() & 1) != 0) {
      for (String registered : allRegistered) {
        if (name.equals(registered)) {
          return true;
        }
      }
    }
    return false;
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

  private void catchUp() {
    Class<?>[] loaded = jvm.getAllLoadedClasses();
    List<Class<?>> registered = new ArrayList<>();
    for (Class<?> type : registeredAmong(loaded)) {
      try {
        jvm.retransformClasses(type);
      } catch (Exception | LinkageError | InternalError e) {
        if (!canBeLinked(type)) {
          continue;
        }
        for (String integration : integrationsOf(internalName(type))) {
          report(integration, type.getName(), e);
        }
      }
      registered.add(type);
    }
    for (Map.Entry<String, List<String>> registration : registrations.entrySet()) {
      List<Class<?>> own = new ArrayList<>();
      for (Class<?> type : registered) {
        if (registration.getValue().contains(internalName(type))) {
          own.add(type);
        }
      }
      try {
        if (!own.isEmpty()) {
          calls().integration(registration.getKey()).catchUp(own, List.of(loaded));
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

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] classFile) {
    if (name == null || !isRegistered(name)) {
      return null;
    }
    return Privileges.areNeeded()
        ? Privileges.<byte @Nullable []>get(() -> hook(loader, name, redefined != null, classFile))
        : hook(loader, name, redefined != null, classFile);
  }

  private byte @Nullable [] hook(
      @Nullable ClassLoader loader, String name, boolean isLoaded, byte[] classFile) {
    byte[] hooked = classFile;
    for (String integration : integrationsOf(name)) {
      try {
        Bridge.frameworks = calls();
        hooked = calls().weave(integration, loader, name, isLoaded, hooked);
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

  private HookCalls calls() {
    HookCalls known = calls;
    // It is made outside the monitor, because a transformer runs under the lock of a class loader.
    return known != null ? known : keepFirst(new HookCalls(new AgentServices(engine, levels, jvm)));
  }

  private synchronized HookCalls keepFirst(HookCalls made) {
    if (calls == null) {
      calls = made;
    }
    return calls;
  }

  private void report(String integration, String className, Throwable e) {
    try {
      calls().integration(integration).report(className, e);
    } catch (ReflectiveOperationException unloadable) {
      String cause = StackTraces.describe(unloadable);
      engine.report(Fault.error(className, "", "it is NOT hooked; please report " + cause));
    }
  }
}
