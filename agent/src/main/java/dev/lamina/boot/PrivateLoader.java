package dev.lamina.boot;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.security.AllPermission;
import java.security.Permissions;
import java.security.ProtectionDomain;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads the agent and its libraries from the jar's renamed entries. It sees the JDK, the API and
 * this package, and nothing else of the app.
 *
 * <p>A security manager may be installed later, and this class may then have no permission at all.
 * So once it is constructed it does nothing that is checked, not even {@code getParent()}: a check
 * can load a class, which would come back here without end.
 */
final class PrivateLoader extends ClassLoader {
  private static final String FOLDER = "private/";
  private static final String OURS = "dev.lamina.";

  static {
    registerAsParallelCapable();
  }

  private final File file;
  private final ZipFile jar;
  private final ClassLoader platform = getParent();
  private final ClassLoader app;
  private volatile @Nullable InnerArchives innerArchives;
  private final ProtectionDomain domain = trustedDomain();
  private final int javaVersion = Integer.getInteger("java.specification.version", 17);

  /** Takes the jar, and the loader from which the API and the bridge are to come. */
  PrivateLoader(File file, ClassLoader app) throws IOException {
    super(platformLoader());
    this.file = file;
    this.app = app;
    this.jar = new ZipFile(file);
  }

  /**
   * The agent starts only with all permissions, and keeps them under a security manager that the
   * app installs later, as WildFly does. Its threads and hooks would otherwise fail from then on.
   */
  private static ProtectionDomain trustedDomain() {
    Permissions all = new Permissions();
    all.add(new AllPermission());
    return new ProtectionDomain(Entry.class.getProtectionDomain().getCodeSource(), all);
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
      try {
        byte[] bytes = read(name.replace('.', '/') + ".classdata");
        if (bytes != null) {
          return defineClass(name, bytes, 0, bytes.length, domain);
        }
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
    return (name.startsWith(OURS) ? app : platform).loadClass(name);
  }

  private byte @Nullable [] read(String path) throws IOException {
    // The classes that every start needs have no variants, and are in no inner archive.
    boolean isLibrary = !path.startsWith("dev/lamina/") && !path.startsWith("net/bytebuddy/");
    ZipEntry entry = entryOf(path, isLibrary);
    if (entry == null) {
      return isLibrary ? innerArchives().read(path) : null;
    }
    byte[] bytes = new byte[(int) entry.getSize()];
    try (DataInputStream in = new DataInputStream(jar.getInputStream(entry))) {
      in.readFully(bytes);
    }
    return bytes;
  }

  private InnerArchives innerArchives() {
    InnerArchives known = innerArchives;
    if (known == null) {
      known = new InnerArchives(jar);
      innerArchives = known;
    }
    return known;
  }

  private @Nullable ZipEntry entryOf(String path, boolean mayVary) {
    for (int version = javaVersion; mayVary && version > 8; version--) {
      ZipEntry variant = jar.getEntry(FOLDER + "META-INF/versions/" + version + "/" + path);
      if (variant != null) {
        return variant;
      }
    }
    return jar.getEntry(FOLDER + path);
  }

  /**
   * A file comes from the jar that is open already. Going by its URL would open the file again,
   * which a security manager checks, and which may have been replaced since.
   */
  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    try {
      byte[] bytes = read(name);
      return bytes == null ? super.getResourceAsStream(name) : new ByteArrayInputStream(bytes);
    } catch (IOException e) {
      return null;
    }
  }

  @Override
  protected @Nullable URL findResource(String name) {
    try {
      return jar.getEntry(FOLDER + name) == null
          ? null
          : URI.create("jar:" + file.toURI() + "!/" + FOLDER + name).toURL();
    } catch (MalformedURLException | IllegalArgumentException e) {
      return null;
    }
  }
}
