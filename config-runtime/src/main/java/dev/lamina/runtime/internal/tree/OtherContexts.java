package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.placeholders.AppText;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * What masking must know of the app's contexts beyond the first. The operators' tree has only those
 * of their values that differ, already expanded, but a key has one name in all: what makes it
 * secret in one context must mask it in each. It is filled before its tree is made.
 */
public final class OtherContexts {
  private final Map<Key, Set<Key>> referencesByKey = new HashMap<>();
  private final Map<Key, Set<Key>> copiesByName = new HashMap<>();
  private final Set<Key> secrets = new HashSet<>();

  /**
   * Adds one context.
   *
   * @param written the values of all its sources, shadowed ones too, with their placeholders
   */
  public void add(Collection<LayerEntry> written, Map<Key, AppText> texts) {
    for (LayerEntry entry : written) {
      LayerLinks.namesCopiedBy(entry).forEach(name -> link(copiesByName, name, entry.key()));
      if (entry.isSecret()) {
        secrets.add(entry.key());
      }
    }
    texts.forEach(
        (key, text) -> {
          for (Key source : text.builtFrom()) {
            link(referencesByKey, key, source);
            // This finds the copies whose placeholder has a computed name.
            AppText taken = texts.get(source);
            if (taken != null && taken.text().equals(text.text())) {
              link(copiesByName, source, key);
            }
          }
        });
  }

  private static void link(Map<Key, Set<Key>> links, Key from, Key to) {
    if (!from.equals(to)) {
      links.computeIfAbsent(from, any -> new HashSet<>(2)).add(to);
    }
  }

  public boolean isEmpty() {
    return referencesByKey.isEmpty() && copiesByName.isEmpty() && secrets.isEmpty();
  }

  Set<Key> referencesOf(Key key) {
    return referencesByKey.getOrDefault(key, Set.of());
  }

  Set<Key> copiesOf(Key name) {
    return copiesByName.getOrDefault(name, Set.of());
  }

  boolean declaresSecret(Key key) {
    return secrets.contains(key);
  }
}
