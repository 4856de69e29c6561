package dev.lamina.runtime.internal.tomcat;

import java.lang.reflect.Method;
import java.net.URLClassLoader;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes the class loader of a web app that Tomcat has stopped. It may stay uncollected for
 * days, and refuses to load any class, which on Java 17 even a repeated reflective call needs.
 */
public final class WebApps implements Predicate<ClassLoader> {
  private static final Set<String> STOPPED =
      Set.of("STOPPING", "STOPPED", "DESTROYING", "DESTROYED");

  /** The method that tells a loader's state, by the loader's class. Most starts never ask. */
  private static final class StateMethods extends ClassValue<Optional<Method>> {
    static final StateMethods ALL = new StateMethods();

    @Override
    protected Optional<Method> computeValue(Class<?> loaderType) {
      try {
        return Optional.of(loaderType.getMethod("getStateName"));
      } catch (NoSuchMethodException | LinkageError notTomcats) {
        return Optional.empty();
      }
    }
  }

  /** Only a {@link URLClassLoader} can be Tomcat's, which spares other apps the reflection. */
  @Override
  public boolean test(ClassLoader loader) {
    return loader instanceof URLClassLoader && isStopped(loader);
  }

  public static boolean isStopped(@Nullable ClassLoader loader) {
    Method state = loader == null ? null : StateMethods.ALL.get(loader.getClass()).orElse(null);
    try {
      return state != null && state.invoke(loader) instanceof String name && STOPPED.contains(name);
    } catch (ReflectiveOperationException notTomcats) {
      return false;
    }
  }
}
