package dev.lamina.runtime.internal.source;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.spi.Format;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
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
      loader = folder == null ? appLoader : ExtensionJars.loaderOf(folder, appLoader);
    }
    return loader;
  }

  <T> List<T> load(Class<T> service) {
    return ExtensionJars.providers(service, loader());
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
