package dev.lamina.agent.security;

import dev.lamina.runtime.internal.engine.Engine;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Lets a class reach the bridge under a security manager. Woven code, hooks and copies of the API
 * ask for the system class loader, which a web app may not do. So there they are changed to ask
 * their own loader instead. This must be the last of the agent's transformers.
 */
public final class BridgeAccess implements ClassFileTransformer {
  private final Engine engine;
  private final Instrumentation jvm;
  private final ClassLoader own = BridgeAccess.class.getClassLoader();

  public BridgeAccess(Engine engine, Instrumentation jvm) {
    this.engine = engine;
    this.jvm = jvm;
  }

  @Override
  @SuppressWarnings("removal")
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] classFile) {
    // The JDK's own classes may ask for any loader.
    if (System.getSecurityManager() == null || loader == null || loader == own || name == null) {
      return null;
    }
    return BridgeLookups.redirect(classFile, name, loader, engine, jvm);
  }
}
