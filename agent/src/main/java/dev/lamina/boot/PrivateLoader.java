package dev.lamina.boot;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.AllPermission;
import java.security.Permissions;
import java.security.ProtectionDomain;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads the agent and its libraries from the jar's {@link ClassPack}. It sees the JDK, the API and
 * this package, and nothing else of the app.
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
  private final ClassPack classes;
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
    this.classes = new ClassPack(jar);
  }

  /**
   * The agent starts only with all permissions, and keeps them under a security manager that the
   * app installs later, as WildFly does. Its threads and hooks would otherwise fail from then on.
   * The domain has no code source, since the JDK would spell out its URL for every class.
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
      return jdkClass(name);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try {
        ByteBuffer classFile = classes.classFile(name);
        if (classFile != null) {
          return defineClass(name, classFile, domain);
        }
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
    return (name.startsWith(OURS) ? app : platform).loadClass(name);
  }

  /** Nearly all are the boot loader's, and the platform loader takes long to find that out. */
  @SuppressWarnings("removal")
  private Class<?> jdkClass(String name) throws ClassNotFoundException {
    try {
      if (System.getSecurityManager() == null) {
        return Class.forName(name, false, null);
      }
    } catch (ClassNotFoundException | SecurityException e) {
      // It is of a module such as java.sql, or a security manager has been installed just now.
    }
    return platform.loadClass(name);
  }

  /**
   * A file comes from the jar that is open already. Going by its URL would open the file again,
   * which a security manager checks, and which may have been replaced since. The file of a private
   * class has its own ending, so that nobody gets one of the JDK's for it.
   */
  @Override
  public @Nullable InputStream getResourceAsStream(String path) {
    try {
      if (path.endsWith(CLASS_FILE)) {
        String name = path.substring(0, path.length() - CLASS_FILE.length()).replace('/', '.');
        ByteBuffer classFile = classes.classFile(name);
        return classFile == null
            ? null
            : new ByteArrayInputStream(
                classFile.array(),
                classFile.arrayOffset() + classFile.position(),
                classFile.remaining());
      }
      ZipEntry entry = jar.getEntry(FOLDER + path);
      return entry == null ? super.getResourceAsStream(path) : jar.getInputStream(entry);
    } catch (IOException e) {
      return null;
    }
  }
}
