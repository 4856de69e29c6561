package dev.lamina.agent.hook;

import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Integration;
import java.io.IOException;
import java.io.InputStream;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Defines one integration's package for one copy of its framework, and holds the adapter. Lamina's
 * classes, its API and its libraries come from the agent's loader, even where the host has a copy
 * of its own. All else comes from the host: the loader of the framework.
 *
 * <p>A class may be needed while the app is on the stack, so loading does nothing that a security
 * manager checks. Nor does it take a lock: defining a class may wait for the host's lock, under
 * which another thread may have come to a hook.
 */
final class AdapterLoader extends ClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final ClassLoader own = AdapterLoader.class.getClassLoader();
  private final ProtectionDomain domain = AdapterLoader.class.getProtectionDomain();
  private final @Nullable ClassLoader host;
  private final String packagePrefix;
  private final String adapterName;
  private final String packageAlsoInAgent;
  private volatile @Nullable Adapter adapter;

  /** Takes null for the JDK's loader. */
  AdapterLoader(Integration integration, @Nullable ClassLoader host) {
    super(AdapterLoader.class.getClassLoader());
    this.host = host;
    this.packageAlsoInAgent = integration.packageAlsoInAgent();
    this.packagePrefix = integration.getClass().getPackageName() + ".";
    this.adapterName = packagePrefix + integration.adapterName();
  }

  Adapter adapter(AgentServices agent) throws ReflectiveOperationException {
    Adapter known = adapter;
    // It is made outside the monitor, because making it loads classes of the host.
    return known != null
        ? known
        : keepFirst(
            loadClass(adapterName)
                .asSubclass(Adapter.class)
                .getConstructor(AgentServices.class)
                .newInstance(agent));
  }

  private synchronized Adapter keepFirst(Adapter made) {
    if (adapter == null) {
      adapter = made;
    }
    return adapter;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (name.startsWith(packagePrefix)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : define(name);
    }
    boolean isOurs = name.startsWith("java.") || name.startsWith("dev.lamina.");
    boolean needsAppsCopy = !packageAlsoInAgent.isEmpty() && name.startsWith(packageAlsoInAgent);
    if (host == null || isOurs || (!needsAppsCopy && agentsClassFile(name) != null)) {
      return own.loadClass(name);
    }
    // Unlike loadClass, this does not call a host that has the class already, and may be stopped.
    return Class.forName(name, false, host);
  }

  private Class<?> define(String name) throws ClassNotFoundException {
    byte[] bytes = agentsClassFile(name);
    if (bytes == null) {
      throw new ClassNotFoundException(name);
    }
    try {
      return defineClass(name, bytes, 0, bytes.length, domain);
    } catch (LinkageError e) {
      Class<?> byAnotherThread = findLoadedClass(name);
      if (byAnotherThread == null) {
        throw e;
      }
      return byAnotherThread;
    }
  }

  private byte @Nullable [] agentsClassFile(String name) throws ClassNotFoundException {
    try (InputStream in = own.getResourceAsStream(name.replace('.', '/') + ".classdata")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
