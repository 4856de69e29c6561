package dev.lamina.runtime.internal.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds a file and its variants on the class path. */
public abstract class Resources {
  Resources() {}

  /**
   * Returns the content of each variant by its file name. The first on the class path wins.
   *
   * @param folder empty, or ending in a slash
   */
  abstract Map<String, byte[]> find(String folder, Variants variants) throws IOException;

  /** Asks a class loader, which can't list, for the likely names. */
  public static Resources of(ClassLoader loader) {
    return new Resources() {
      @Override
      Map<String, byte[]> find(String folder, Variants variants) throws IOException {
        Map<String, byte[]> found = new TreeMap<>();
        for (String name : variants.likelyNames()) {
          try (InputStream in = loader.getResourceAsStream(folder + name)) {
            if (in != null) {
              found.put(name, FileSource.readLimited(in));
            }
          }
        }
        return found;
      }
    };
  }

  /**
   * Reads the given jars and folders directly.
   *
   * @param workingFolder left out for the default files, which are read from there and watched
   */
  public static Resources of(List<String> classPath, Path workingFolder) {
    return new ClassPathResources(classPath, workingFolder.toFile());
  }
}
