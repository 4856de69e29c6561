package dev.lamina.runtime.internal.bindings;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The bindings, as readers of keys. */
public record BoundReaders(Bindings bindings) implements KeyReaders {
  @Override
  public void addVerdicts(Node node, List<Verdict> verdicts) {
    Set<Key> above = new HashSet<>();
    for (int depth = 0; depth <= node.key().depth(); depth++) {
      above.add(node.key().prefix(depth));
    }
    for (Binding<?> binding : bindings.alwaysCheckedOrAt(above)) {
      if (!Collections.disjoint(binding.keys(), above)) {
        binding.addVerdicts(node, verdicts);
      }
      Key defaulted = binding.defaultInputs.get(node.key());
      if (defaulted != null) {
        List<Verdict> ofDefault = new ArrayList<>();
        binding.addVerdicts(node.snapshot().node(defaulted), ofDefault);
        ofDefault.forEach(one -> verdicts.add(one.withNote("through the default of " + defaulted)));
      }
    }
  }

  @Override
  public void addKeysRead(Collection<Key> keys) {
    bindings.all().forEach(binding -> keys.addAll(binding.keysRead()));
  }
}
