package dev.lamina.runtime.internal.bindings;

import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.catalogue.Catalogue;
import dev.lamina.runtime.internal.catalogue.SettingsByKey;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The bindings, as readers of keys. */
public record BoundReaders(Bindings bindings) implements KeyReaders {
  @Override
  public void addVerdicts(Node node, List<Verdict> verdicts) {
    Set<Key> above = atOrAbove(node.key());
    for (Binding<?> binding : bindings.alwaysCheckedOrAt(above)) {
      if (!Collections.disjoint(binding.keys(), above)) {
        List<Verdict> own = new ArrayList<>(1);
        binding.addVerdicts(node, own);
        own.forEach(verdict -> verdicts.add(acrossRenames(verdict, binding.setting(), node)));
      }
      Key defaulted = binding.defaultInputs.get(node.key());
      if (defaulted != null) {
        List<Verdict> ofDefault = new ArrayList<>();
        binding.addVerdicts(node.snapshot().node(defaulted), ofDefault);
        ofDefault.forEach(one -> verdicts.add(one.withNote("through the default of " + defaulted)));
      }
    }
  }

  private static Set<Key> atOrAbove(Key key) {
    Set<Key> above = new HashSet<>();
    for (int depth = 0; depth <= key.depth(); depth++) {
      above.add(key.prefix(depth));
    }
    return above;
  }

  /** A renamed setting has two keys, and takes the value of only one. */
  private static Verdict acrossRenames(Verdict verdict, @Nullable SettingField setting, Node node) {
    Node taken = setting == null ? node : setting.nodeInEffectFor(node);
    if (taken.key().equals(node.key()) || taken.kind() == null) {
      return verdict;
    }
    String note = "it takes " + taken.key() + " from " + taken.place();
    return node.kind() == null
        ? verdict.withNote(note)
        : Verdict.unread(verdict.reader(), note + " instead");
  }

  /** Returns what the bound fields say of their keys in a version. */
  public SettingsByKey settingsIn(Snapshot snapshot) {
    return new SettingsByKey(
        key -> {
          List<SettingsByKey.Listed> fields = new ArrayList<>();
          for (Binding<?> binding :
              key == null ? bindings.all() : bindings.alwaysCheckedOrAt(atOrAbove(key))) {
            SettingField setting = binding.setting();
            if (setting != null) {
              fields.add(
                  new SettingsByKey.Listed(
                      setting,
                      () ->
                          Catalogue.inEffect(
                              setting,
                              binding.isDegraded() ? List.of() : binding.heldValues(),
                              snapshot)));
            }
          }
          return fields;
        });
  }

  @Override
  public void addKeysRead(Collection<Key> keys) {
    bindings.all().forEach(binding -> keys.addAll(binding.keysRead()));
  }
}
