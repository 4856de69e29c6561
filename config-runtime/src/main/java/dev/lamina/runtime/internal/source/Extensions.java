package dev.lamina.runtime.internal.source;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.spi.Format;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Users' own sources and formats. Nothing is searched until one is asked for. */
final class Extensions implements Iterable<Format> {
  private final @Nullable Path folder;
  private final ClassLoader appLoader;
  private @Nullable ClassLoader loader;
  private @Nullable List<Format> formats;

  Extensions(@Nullable Path folder, ClassLoader appLoader) {
    this.folder = folder;
    this.appLoader = appLoader;
  }

  /** Returns a loader for the jars of the {@code extensions} folder and the app's class path. */
  synchronized ClassLoader loader() {
    if (loader == null) {
      loader = folder == null ? appLoader : new URLClassLoader(jarsIn(folder), appLoader);
    }
    return loader;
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

  <T> List<T> load(Class<T> service) {
    List<T> providers = new ArrayList<>();
    try {
      ServiceLoader.load(service, loader()).forEach(providers::add);
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new IllegalArgumentException(
          "an extension can't be loaded (" + e.getMessage() + "); mend or remove its jar", e);
    }
    return providers;
  }

  @Override
  public synchronized Iterator<Format> iterator() {
    if (formats == null) {
      try {
        formats = load(Format.class);
      } catch (IllegalArgumentException e) {
        throw new ConfigException(List.of(Fault.error("", "", String.valueOf(e.getMessage()))));
      }
    }
    return formats.iterator();
  }
}
