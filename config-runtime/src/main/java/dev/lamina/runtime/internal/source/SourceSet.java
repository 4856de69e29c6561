package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.spi.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One place in the order of layers: a single source, or a file together with its variants. */
public abstract class SourceSet {
  // The passes of a start, in order.
  public static final int FILES_PASS = 0;
  public static final int USER_SECRETS_PASS = 1;
  public static final int PROVIDERS_PASS = 2;

  /** Returns the sources, lowest first. One that was returned once is returned from then on. */
  public abstract List<Source> sources();

  public abstract boolean isOptional(Source source);

  public Layer.Kind kind() {
    return Layer.Kind.FILE;
  }

  /** Returns when to open it at start. It sees the settings of the earlier passes. */
  public int pass() {
    return FILES_PASS;
  }

  /** Says whether it has to be watched at all. */
  public boolean canChange() {
    return true;
  }

  /** Returns what tells this set from any other, for its cache. It may hold credentials. */
  public String identity() {
    return sources().get(0).name();
  }

  /** Returns the files and folders to watch. */
  public List<Path> paths() {
    List<Path> paths = new ArrayList<>();
    for (Source source : sources()) {
      paths.addAll(source.paths());
    }
    return paths;
  }

  /** Says whether a file in one of the watched folders matters. */
  public boolean concerns(String fileName) {
    return true;
  }

  /** Adds a file of each environment that has one here, whether or not that is active. */
  void addFilesByEnvironment(Map<String, String> files) {}

  /** Returns a set of sources that are already known. */
  public static SourceSet of(List<Source> sources, Layer.Kind kind, boolean optional) {
    return new SourceSet() {
      @Override
      public List<Source> sources() {
        return sources;
      }

      @Override
      public boolean isOptional(Source source) {
        return optional;
      }

      @Override
      public Layer.Kind kind() {
        return kind;
      }

      @Override
      public boolean canChange() {
        return !sources.isEmpty() && !FixedSources.isFixed(sources.get(0));
      }
    };
  }
}
