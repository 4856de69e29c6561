package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.notify.Problems;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.state.SourceCache;
import dev.lamina.runtime.internal.store.BuiltInStore;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the file in the {@code state} folder up with the accepted version of one store. */
final class RemoteCache {
  private final Supplier<Snapshot> current;
  private final Problems problems;
  private final String name;
  private final String cacheName;
  private final SourceCache file;
  private final boolean isEncrypted;
  private volatile @Nullable List<Layer> wanted;
  private volatile boolean hasNewSecrets;
  private volatile List<Fault> warnings = List.of();
  private @Nullable List<Layer> written;

  RemoteCache(
      SourceVersions versions,
      Path state,
      @Nullable Path keyFile,
      Supplier<Snapshot> current,
      Problems problems) {
    this.current = current;
    this.problems = problems;
    this.name = versions.source().name();
    this.cacheName = BuiltInStore.cacheNameOf(versions.source());
    this.file = new SourceCache(state, keyFile, versions.cacheIdentity());
    this.isEncrypted = keyFile != null;
  }

  /** Returns the cached layers, or null if there are none that can be used. */
  @Nullable List<Layer> load() {
    LayerBuilder builder = new LayerBuilder(name, Layer.Kind.STORE);
    try {
      if (file.load(builder.root(), origin -> origin.replace(cacheName, name))
          && !Fault.anyError(builder.faults())) {
        return builder.layers();
      }
    } catch (IOException | LayerBuilder.Stopped e) {
      warn(e);
    }
    return null;
  }

  void keep(List<Layer> layers) {
    wanted = layers;
  }

  /** Says that a {@code @Secret} has been seen, which may be in the file in the clear. */
  void secretsChanged() {
    hasNewSecrets = !isEncrypted;
  }

  /** Writes what is due. A write that failed is due again. */
  @SuppressWarnings("ReferenceEquality") // A version is one list.
  void flush() {
    synchronized (this) {
      List<Layer> layers = wanted;
      boolean checkAgain = hasNewSecrets;
      hasNewSecrets = false;
      if (layers == null || (layers == written && !(checkAgain && holdsSecret(layers)))) {
        return;
      }
      written = null;
      try {
        file.save(layers, this::isSecret);
        written = layers;
        warnings = List.of();
      } catch (IOException e) {
        warn(e);
      }
    }
    List<Fault> unused = problems.logNew();
  }

  private boolean holdsSecret(List<Layer> layers) {
    return layers.stream().flatMap(layer -> layer.entries().stream()).anyMatch(this::isSecret);
  }

  private boolean isSecret(LayerEntry entry) {
    String value = entry.value();
    return value != null && Masking.holdsSecret(current.get().node(entry.key()), value);
  }

  private void warn(Exception e) {
    warnings = List.of(Fault.warning(name, "", String.valueOf(e.getMessage())));
  }

  List<Fault> warnings() {
    return warnings;
  }
}
