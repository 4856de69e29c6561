package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys that a name such as {@code DB_MAX_SIZE} may spell: each underscore may separate. */
public final class UnderscoreNames {
  private static final int MOST_UNDERSCORES = 9;

  private UnderscoreNames() {}

  /** Returns those with more than one segment. */
  public static List<Key> keysOf(String name) {
    List<Key> keys = new ArrayList<>();
    int underscores = name.length() - name.replace("_", "").length();
    if (underscores <= MOST_UNDERSCORES) {
      add(Key.ROOT, name, keys);
    }
    return keys;
  }

  private static void add(Key section, String rest, List<Key> keys) {
    if (!section.isRoot()) {
      keys.add(section.child(rest, Key.LEVEL));
    }
    for (int end = rest.indexOf('_', 1);
        end > 0 && end < rest.length() - 1;
        end = rest.indexOf('_', end + 1)) {
      add(section.child(rest.substring(0, end), Key.LEVEL), rest.substring(end + 1), keys);
    }
  }

  /** Returns the entry that a layer of variables has for a key under such a name. */
  static @Nullable Cell find(Layer layer, Key section, String name) {
    StringBuilder text = new StringBuilder();
    for (Key step : section.steps()) {
      text.append(Names.bare(step.name())).append('_');
    }
    String variable = text.append(Names.bare(name)).toString();
    Cell cell = layer.root.child(variable, Names.hash(variable));
    return cell != null && cell.value != null && cell.name.indexOf('_') > 0 ? cell : null;
  }

  /** Returns the keys that the top-level ones among these may spell. */
  static List<Key> keysOfAll(Collection<Key> names) {
    List<Key> keys = new ArrayList<>();
    for (Key name : names) {
      keys.addAll(name.depth() == 1 ? keysOf(name.name()) : List.of());
    }
    return keys;
  }
}
