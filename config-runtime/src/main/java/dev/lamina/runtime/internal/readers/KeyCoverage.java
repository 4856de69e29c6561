package dev.lamina.runtime.internal.readers;

import dev.lamina.runtime.internal.bind.Member;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.keys.Key;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The keys that binding a type at a key reads. It holds no class of the app's. */
public final class KeyCoverage {
  private static final int MOST_KEYS = 1000;

  /** For each key, whether all below it is read too, as by a map or a list. */
  private final Map<Key, Boolean> keys = new LinkedHashMap<>(2);

  private KeyCoverage() {}

  static KeyCoverage exactly(Key key) {
    KeyCoverage coverage = new KeyCoverage();
    coverage.keys.put(key, false);
    return coverage;
  }

  public static KeyCoverage of(Key key, Shape shape) {
    KeyCoverage coverage = new KeyCoverage();
    coverage.add(key, shape, new ArrayList<>());
    return coverage;
  }

  public static KeyCoverage of(SettingField setting) {
    KeyCoverage coverage = new KeyCoverage();
    for (Key key : setting.keys()) {
      coverage.add(key, setting.member().shape(), new ArrayList<>());
    }
    return coverage;
  }

  private void add(Key key, Shape shape, List<Class<?>> enclosing) {
    Shape element = shape.element();
    if (shape.form() == Shape.Form.OPTIONAL && element != null) {
      add(key, element, enclosing);
    } else if (shape.form() != Shape.Form.OBJECT
        || enclosing.contains(shape.type())
        || keys.size() >= MOST_KEYS) {
      put(key, shape.form() != Shape.Form.VALUE);
    } else {
      put(key, false);
      enclosing.add(shape.type());
      for (Member member : shape.members()) {
        for (Key name : member.keys()) {
          add(key.append(name), member.shape(), enclosing);
        }
      }
      enclosing.remove(shape.type());
    }
  }

  /** Two subtypes of a sealed type may read one key in different ways. */
  private void put(Key key, boolean withAllBelow) {
    keys.put(key, withAllBelow || keys.getOrDefault(key, false));
  }

  public boolean covers(Key key) {
    for (Key above = key; !above.isRoot(); ) {
      above = above.parent();
      if (keys.getOrDefault(above, false)) {
        return true;
      }
    }
    return keys.containsKey(key);
  }

  /** Says whether one of its keys is that of a map or a list. */
  public boolean takesAllBelow(Key key) {
    return keys.getOrDefault(key, false);
  }

  public Set<Key> keys() {
    return keys.keySet();
  }
}
