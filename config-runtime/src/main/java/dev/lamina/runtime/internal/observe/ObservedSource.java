package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import java.util.List;
import java.util.function.Predicate;

/** Configuration that the app loads itself. Operators see it, and nothing else does. */
public interface ObservedSource extends KeyReaders {
  /**
   * Returns the given layers, lowest first, with this source's own among them.
   *
   * @param isRead whether Lamina gives a key to any reader
   */
  List<Layer> arrange(List<Layer> layers, Predicate<Key> isRead);

  List<SourceStatus> statuses();

  /** Says where it looks, for when there is nothing to show. */
  String placesSearched();
}
