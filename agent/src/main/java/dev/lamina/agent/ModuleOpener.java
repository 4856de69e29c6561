package dev.lamina.agent;

import java.lang.instrument.Instrumentation;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Opens the package of a class that is to be bound. It is opened to the agent's private loader
 * alone, never to the class path, and never for a module of the JDK.
 */
final class ModuleOpener implements Consumer<Class<?>> {
  private final Instrumentation jvm;

  ModuleOpener(Instrumentation jvm) {
    this.jvm = jvm;
  }

  @Override
  public void accept(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    if (loader != null && loader != ClassLoader.getPlatformClassLoader()) {
      Map<String, Set<Module>> opens =
          Map.of(type.getPackageName(), Set.of(ModuleOpener.class.getModule()));
      jvm.redefineModule(type.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    }
  }
}
