package dev.lamina.runtime.internal.readers;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Node;
import java.util.Collection;
import java.util.List;

/** Something that knows of readers of keys, such as the bindings or a framework's adapter. */
public interface KeyReaders {
  /** Adds a verdict for each reader of a key. It must change nothing in the app. */
  void addVerdicts(Node node, List<Verdict> verdicts);

  /** Adds the keys that are read, among which a mistyped one finds its nearest. */
  void addKeysRead(Collection<Key> keys);
}
