package dev.lamina.boot;

import java.io.DataInputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.security.AllPermission;
import java.security.Permissions;
import java.security.ProtectionDomain;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads the agent and its libraries from the jar's folder {@code private/}. It sees the JDK, the
 * API and this package, and nothing else of the app. The class files there end in {@code
 * .classdata}, so that an app or a server that searches its class path for classes passes them
 * over.
 *
 * <p>A security manager may be installed later, and this class may then have no permission at all.
 * So once it is constructed it does nothing that is checked, not even {@code getParent()}: a check
 * can load a class, which would come back here without end.
 */
final class PrivateLoader extends ClassLoader {
  private static final String FOLDER = "private/";
  private static final String OURS = "dev.lamina.";
  private static final String CLASS_FILE = ".classdata";

  static {
    registerAsParallelCapable();
  }

  private final ZipFile jar;
  private final ClassLoader platform = getParent();
  private final ClassLoader app;
  private final ProtectionDomain domain = trustedDomain();

  /**
   * Takes the jar, and the loader from which the API and the bridge are to come.
   *
   * @throws FileNotFoundException if the jar lacks the private classes
   */
  PrivateLoader(File file, ClassLoader app) throws IOException {
    super(platformLoader());
    this.app = app;
    this.jar = new ZipFile(file);
    if (entryOf("dev.lamina.agent.Agent") == null) {
      jar.close();
      throw new FileNotFoundException("the private classes in " + file);
    }
  }

  /**
   * The agent starts only with all permissions, and keeps them under a security manager that the
   * app installs later, as WildFly does. Its threads and hooks would otherwise fail from then on.
   */
  private static ProtectionDomain trustedDomain() {
    Permissions all = new Permissions();
    all.add(new AllPermission());
    return new ProtectionDomain(null, all);
  }

  /** The system loader may be one of the app's own, with the usual one above it. */
  private static ClassLoader platformLoader() {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    while (loader.getParent() != null) {
      loader = loader.getParent();
    }
    return loader;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (name.startsWith("java.")) {
      return platform.loadClass(name);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      ZipEntry entry = entryOf(name);
      if (entry != null) {
        return define(name, entry);
      }
    }
    return (name.startsWith(OURS) ? app : platform).loadClass(name);
  }

  private @Nullable ZipEntry entryOf(String className) {
    return jar.getEntry(FOLDER + className.replace('.', '/') + CLASS_FILE);
  }

  private Class<?> define(String name, ZipEntry entry) throws ClassNotFoundException {
    byte[] bytes = new byte[(int) entry.getSize()];
    try (DataInputStream in = new DataInputStream(jar.getInputStream(entry))) {
      in.readFully(bytes);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
    return defineClass(name, bytes, 0, bytes.length, domain);
  }

  /**
   * A file comes from the jar that is open already. Going by its URL would open the file again,
   * which a security manager checks, and which may have been replaced since.
   */
  @Override
  public @Nullable InputStream getResourceAsStream(String path) {
    ZipEntry entry = jar.getEntry(FOLDER + path);
    try {
      if (entry != null) {
        return jar.getInputStream(entry);
      }
      return path.endsWith(CLASS_FILE) ? null : super.getResourceAsStream(path);
    } catch (IOException e) {
      return null;
    }
  }
}
