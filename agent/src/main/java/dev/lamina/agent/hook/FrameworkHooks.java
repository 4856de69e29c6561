package dev.lamina.agent.hook;

import dev.lamina.agent.security.BridgeAccess;
import dev.lamina.agent.security.Privileges;
import dev.lamina.boot.Bridge;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.runtime.internal.engine.Engine;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Waits for a framework's classes. Until one loads, it is the only class of this package in use.
 */
public final class FrameworkHooks implements ClassFileTransformer {
  static final String LOGBACK_LOGGER = "ch/qos/logback/classic/Logger";
  static final String LOG4J_LOGGER = "org/apache/logging/log4j/core/Logger";
  static final String LOG4J_STATE = "org/apache/logging/log4j/core/Logger$PrivateConfig";
  static final String LOG4J_CONFIGURATION =
      "org/apache/logging/log4j/core/config/AbstractConfiguration";
  static final String JUL_LOGGER = "java/util/logging/Logger";
  static final String JUL_MANAGER = "java/util/logging/LogManager";
  static final String JBOSS_LOGGER = "org/jboss/logmanager/Logger";
  static final String SPRING_APPLICATION = "org/springframework/boot/SpringApplication";
  static final String SPRING_LOG4J = "org/springframework/boot/logging/log4j2/Log4J2LoggingSystem";

  private final Engine engine;
  private final LevelBinding levels;
  private volatile @Nullable HookCalls calls;

  private FrameworkHooks(Engine engine, LevelBinding levels) {
    this.engine = engine;
    this.levels = levels;
  }

  /** Hooks the frameworks that load from now on, and those that are there already. */
  public static void install(
      Engine engine, LevelBinding levels, Instrumentation jvm, boolean isLate) {
    FrameworkHooks hooks = new FrameworkHooks(engine, levels);
    // Before main, only another agent or a remote source can have started any logging.
    boolean catchesUp = isLate || !hookedAmong(jvm.getAllLoadedClasses()).isEmpty();
    jvm.addTransformer(hooks, catchesUp);
    jvm.addTransformer(new BridgeAccess(engine, jvm), catchesUp);
    if (catchesUp) {
      hooks.catchUp(jvm);
    }
  }

  private static List<Class<?>> hookedAmong(Class<?>[] classes) {
    List<Class<?>> hooked = new ArrayList<>();
    for (Class<?> type : classes) {
      // Most are of java.base, and asking for their names would be the larger part of the cost.
      if (type.getModule() != Object.class.getModule()
          && isHooked(type.getName().replace('.', '/'))) {
        hooked.add(type);
      }
    }
    return hooked;
  }

  private void catchUp(Instrumentation jvm) {
    Class<?>[] loaded = jvm.getAllLoadedClasses();
    for (Class<?> type : hookedAmong(loaded)) {
      try {
        jvm.retransformClasses(type);
      } catch (Exception | LinkageError e) {
        report(type.getName(), e);
      }
    }
    calls().catchUp(loaded, jvm);
  }

  private static boolean isHooked(String name) {
    // Not a switch, which would hash the name of every class.
    return name.equals(LOGBACK_LOGGER)
        || name.equals(LOG4J_LOGGER)
        || name.equals(LOG4J_STATE)
        || name.equals(LOG4J_CONFIGURATION)
        || name.equals(JUL_LOGGER)
        || name.equals(JUL_MANAGER)
        || name.equals(JBOSS_LOGGER)
        || name.equals(SPRING_LOG4J)
        || name.equals(SPRING_APPLICATION);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] classFile) {
    if (name == null || !isHooked(name)) {
      return null;
    }
    return Privileges.areNeeded()
        ? Privileges.<byte @Nullable []>get(() -> hook(name, classFile))
        : hook(name, classFile);
  }

  private byte @Nullable [] hook(String name, byte[] classFile) {
    try {
      Bridge.frameworks = calls();
      byte[] hooked = HookWeaver.weave(classFile, HookPoint.in(name));
      engine.log().detail("hooked " + name.replace('/', '.'));
      return hooked;
    } catch (Throwable e) {
      // The JVM would take an exception as "no change", and say nothing.
      report(name.replace('/', '.'), e);
      return null;
    }
  }

  /**
   * No lock is taken, since a transformer runs under a class loader's. Two threads may each make
   * one, which does no harm: all that matters is kept by the binding.
   */
  private HookCalls calls() {
    HookCalls known = calls;
    if (known == null) {
      known = new HookCalls(engine, levels);
      calls = known;
    }
    return known;
  }

  private void report(String className, Throwable e) {
    calls().report(className, className.equals(SPRING_APPLICATION.replace('/', '.')), e);
  }
}
