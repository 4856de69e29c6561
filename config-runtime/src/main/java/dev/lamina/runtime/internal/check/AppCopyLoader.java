package dev.lamina.runtime.internal.check;

import dev.lamina.Setting;
import dev.lamina.runtime.internal.loaders.MemoryUrls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads private copies of an app's classes. So a check leaves the app's own classes and their
 * static state alone, and works for a Spring Boot jar, whose loader does not exist before main.
 */
final class AppCopyLoader extends URLClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final List<NestedJar> nested;

  AppCopyLoader(List<URL> urls, List<NestedJar> nested) {
    super(App.LOADER_NAME, urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    this.nested = nested;
  }

  /** The API is Lamina's own, so that a converter of the app's is one for Lamina too. */
  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    return name.matches("dev\\.lamina\\.(spi\\.)?[\\w$]+")
        ? Class.forName(name, false, Setting.class.getClassLoader())
        : super.loadClass(name, resolve);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try {
      return super.findClass(name);
    } catch (ClassNotFoundException notInAPlainJar) {
      for (NestedJar jar : nested) {
        byte[] code = read(jar, name.replace('.', '/') + ".class");
        if (code != null) {
          return defineClass(name, code, 0, code.length);
        }
      }
      throw notInAPlainJar;
    }
  }

  @Override
  public @Nullable URL findResource(String name) {
    URL plain = super.findResource(name);
    return plain != null ? plain : nestedResources(name).findFirst().orElse(null);
  }

  @Override
  public Enumeration<URL> findResources(String name) throws IOException {
    List<URL> all = Collections.list(super.findResources(name));
    nestedResources(name).forEach(all::add);
    return Collections.enumeration(all);
  }

  private Stream<URL> nestedResources(String name) {
    return nested.stream()
        .flatMap(
            jar ->
                Stream.ofNullable(read(jar, name))
                    .map(
                        content -> MemoryUrls.of("lamina-app", jar.name() + "!/" + name, content)));
  }

  private static byte @Nullable [] read(NestedJar jar, String name) {
    try {
      return jar.read(name);
    } catch (IOException e) {
      throw new UncheckedIOException(jar.name() + " can no longer be read", e);
    }
  }
}
