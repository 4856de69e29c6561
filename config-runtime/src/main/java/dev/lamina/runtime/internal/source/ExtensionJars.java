package dev.lamina.runtime.internal.source;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.zip.ZipFile;

/** Opens the jars of the {@code extensions} folder, and finds what they provide. */
final class ExtensionJars {
  private ExtensionJars() {}

  static ClassLoader loaderOf(Path folder, ClassLoader parent) {
    return new URLClassLoader(jarsIn(folder), parent);
  }

  private static URL[] jarsIn(Path folder) {
    File[] files = folder.toFile().listFiles((parent, name) -> name.endsWith(".jar"));
    if (files == null) {
      throw new IllegalArgumentException(
          "the extensions folder " + folder + " can't be listed; create it, or correct the option");
    }
    Arrays.sort(files);
    URL[] jars = new URL[files.length];
    for (int i = 0; i < files.length; i++) {
      try {
        // The loader would skip a damaged jar without a word.
        new ZipFile(files[i]).close();
        jars[i] = files[i].toURI().toURL();
      } catch (IOException e) {
        throw new IllegalArgumentException(
            "the extension " + files[i] + " can't be read as a jar; copy it again", e);
      }
    }
    return jars;
  }

  static <T> List<T> providers(Class<T> service, ClassLoader loader) {
    List<T> providers = new ArrayList<>();
    try {
      ServiceLoader.load(service, loader).forEach(providers::add);
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new IllegalArgumentException(
          "an extension can't be loaded (" + e.getMessage() + "); mend or remove its jar", e);
    }
    return providers;
  }
}
