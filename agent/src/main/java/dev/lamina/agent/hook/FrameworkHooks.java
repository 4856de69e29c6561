package dev.lamina.agent.hook;

import dev.lamina.agent.security.BridgeAccess;
import dev.lamina.agent.security.Privileges;
import dev.lamina.integrations.Integrations;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Engine;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  private final Set<String> allRegistered = new HashSet<>();

  private volatile @Nullable HookInstaller installer;

  private FrameworkHooks(Engine engine, LevelBinding levels, Instrumentation jvm) {
    this.engine = engine;
    this.levels = levels;
    this.jvm = jvm;
    for (String registration : Integrations.ALL.split(";", 0)) {
      List<String> names = List.of(registration.split(" ", 0));
      List<String> hooked = names.subList(1, names.size());
      registrations.put(names.get(0), hooked);
      allRegistered.addAll(hooked);
    }
  }

  /** Hooks the frameworks that load from now on, and those that are there already. */
  public static void install(
      Engine engine, LevelBinding levels, Instrumentation jvm, boolean isLate) {
    FrameworkHooks hooks = new FrameworkHooks(engine, levels, jvm);
    // Before main, only another agent or a remote source can have started any logging. In a start
    // from the manifest, the JDK's JMX connector is such an agent.
    List<Class<?>> early = hooks.registeredAmong(jvm.getAllLoadedClasses());
    boolean catchesUp = isLate || !early.isEmpty();
    if (catchesUp && !jvm.isRetransformClassesSupported()) {
      hooks.installer().reportUnhookable(early);
      catchesUp = false;
    }
    jvm.addTransformer(hooks, catchesUp);
    jvm.addTransformer(new BridgeAccess(engine, jvm), catchesUp);
    if (catchesUp) {
      // Another thread may have loaded more before the transformer was there.
      Class<?>[] loaded = jvm.getAllLoadedClasses();
      hooks.installer().catchUp(hooks.registeredAmong(loaded), List.of(loaded));
    }
  }

  private List<Class<?>> registeredAmong(Class<?>[] classes) {
    List<Class<?>> registered = new ArrayList<>();
    for (Class<?> type : classes) {
      // Most are of java.base, and asking for their names would be the larger part of the cost.
      if (type.getModule() != Object.class.getModule()
          && type.getClassLoader() != FrameworkHooks.class.getClassLoader()
          && allRegistered.contains(internalName(type))) {
        registered.add(type);
      }
    }
    return registered;
  }

  static String internalName(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] classFile) {
    if (name == null
        || !allRegistered.contains(name)
        || loader == FrameworkHooks.class.getClassLoader()
        || (loader != null && App.LOADER_NAME.equals(loader.getName()))) {
      return null;
    }
    return Privileges.areNeeded()
        ? Privileges.<byte @Nullable []>get(
            () -> installer().hook(loader, name, redefined != null, classFile))
        : installer().hook(loader, name, redefined != null, classFile);
  }

  private HookInstaller installer() {
    HookInstaller known = installer;
    // It is made outside the monitor, because a transformer runs under the lock of a class loader.
    return known != null ? known : keepFirst(new HookInstaller(engine, levels, jvm, registrations));
  }

  private synchronized HookInstaller keepFirst(HookInstaller made) {
    if (installer == null) {
      installer = made;
    }
    return installer;
  }
}
