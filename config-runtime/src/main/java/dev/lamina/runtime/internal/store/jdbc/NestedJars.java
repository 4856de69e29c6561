package dev.lamina.runtime.internal.store.jdbc;

import dev.lamina.runtime.internal.loaders.MemoryUrls;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Loads a private copy of libraries that lie inside a Spring Boot jar, whose own loader does not
 * exist before {@code main}. They are held in memory, since there may be no writable folder.
 */
final class NestedJars extends ClassLoader {
  private final List<Map<String, byte[]>> jars = new ArrayList<>();

  /** Takes the libraries that have one of the words in their file name. */
  NestedJars(String classPath, List<String> words, ClassLoader parent) throws IOException {
    super("lamina-jdbc", parent);
    for (String path : classPath.split(File.pathSeparator, -1)) {
      if (new File(path).isFile()) {
        try (ZipFile app = new ZipFile(path)) {
          for (ZipEntry entry : Collections.list(app.entries())) {
            if (isWanted(entry.getName(), words)) {
              jars.add(unpack(app.getInputStream(entry)));
            }
          }
        } catch (ZipException e) {
          // The JVM skips a class path entry that is no jar, too.
        }
      }
    }
  }

  private static boolean isWanted(String entry, List<String> words) {
    String file = entry.substring(entry.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
    return (entry.startsWith("BOOT-INF/lib/") || entry.startsWith("WEB-INF/lib"))
        && file.endsWith(".jar")
        && !file.startsWith("spring-")
        && words.stream().anyMatch(file::contains);
  }

  private static Map<String, byte[]> unpack(InputStream jar) throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    try (ZipInputStream in = new ZipInputStream(jar)) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        files.put(entry.getName(), in.readAllBytes());
      }
    }
    return files;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    for (Map<String, byte[]> jar : jars) {
      byte[] code = jar.get(name.replace('.', '/') + ".class");
      if (code != null) {
        return defineClass(name, code, 0, code.length);
      }
    }
    throw new ClassNotFoundException(name);
  }

  @Override
  protected @Nullable URL findResource(String name) {
    Enumeration<URL> all = findResources(name);
    return all.hasMoreElements() ? all.nextElement() : null;
  }

  @Override
  protected Enumeration<URL> findResources(String name) {
    List<URL> urls = new ArrayList<>();
    for (int i = 0; i < jars.size(); i++) {
      byte[] content = jars.get(i).get(name);
      if (content != null) {
        urls.add(MemoryUrls.of("lamina-jdbc", "/" + i + "/" + name, content));
      }
    }
    return Collections.enumeration(urls);
  }
}
