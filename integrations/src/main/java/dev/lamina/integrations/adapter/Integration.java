package dev.lamina.integrations.adapter;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Declares what the agent does in one framework. An implementation is public, has no state and no
 * constructor arguments, and has a constant for {@code Integrations.ALL}.
 *
 * <p>It is made while the first of its registered classes is being loaded, and by the agent's own
 * loader. So it names the framework's classes only as text.
 */
public interface Integration {
  /**
   * Returns the hooks. Each is in one of the registered classes, but a class needs to have none.
   */
  List<Hook> hooks();

  /** Says whether a registered class is the framework's, and not another library's of that name. */
  default boolean isGenuine(String className, byte[] classFile) {
    return true;
  }

  /**
   * Returns the framework's package if Lamina carries that library too, and the adapter needs the
   * app's copy.
   */
  default String packageAlsoInAgent() {
    return "";
  }

  /** Returns the simple name of the {@link Adapter}, which is in the same package. */
  String adapterName();

  /**
   * Returns the loader of the copy of the framework that a registered class works with, or null for
   * the JDK's. Classes for which this is the same share an adapter.
   *
   * @throws ClassNotFoundException if the class has no copy to work with
   */
  default @Nullable ClassLoader loaderOf(Class<?> registered) throws ClassNotFoundException {
    return registered.getClassLoader();
  }

  /**
   * Tells operators what no longer works, now that weaving or the adapter has failed. This may run
   * under any lock of the framework's, or of a class loader's.
   */
  void report(String failure, AgentServices agent);
}
