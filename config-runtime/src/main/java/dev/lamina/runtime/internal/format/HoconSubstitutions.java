package dev.lamina.runtime.internal.format;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Looks at HOCON before it is resolved, where the library throws for most questions. */
public final class HoconSubstitutions {
  private static final Pattern SUBSTITUTION = Pattern.compile("\\$\\{\\??([^}]++)}");

  /** The text of each value that is no object, by its path. */
  private final TreeMap<String, String> leaves = new TreeMap<>();

  private final Map<String, Double> sizes = new HashMap<>();

  private HoconSubstitutions() {}

  public static List<String> namesIn(String written) {
    return SUBSTITUTION.matcher(written).results().map(one -> one.group(1).strip()).toList();
  }

  static boolean isResolved(ConfigValue value) {
    return value.atKey("value").isResolved();
  }

  static String render(ConfigValue value) {
    return value.render(ConfigRenderOptions.concise());
  }

  /** Returns null for HOCON's null. A number keeps its spelling. */
  static @Nullable String textOf(ConfigValue leaf) {
    if (!isResolved(leaf)) {
      return render(leaf);
    }
    return leaf.unwrapped() == null ? null : leaf.atKey("value").getString("value");
  }

  /** Returns null for a single value, and for one whose members only a substitution will tell. */
  static @Nullable Map<String, ConfigValue> membersOf(ConfigValue value) {
    Map<String, ConfigValue> members = new LinkedHashMap<>();
    if (value instanceof ConfigList items) {
      items.forEach(item -> members.put(String.valueOf(members.size()), item));
      return members;
    }
    try {
      return value instanceof ConfigObject object ? new TreeMap<>(object) : null;
    } catch (ConfigException.NotResolved e) {
      return null;
    }
  }

  /**
   * Returns about how long all values will be. A few lines that each double the last would fill any
   * heap.
   */
  static double sizeOf(ConfigObject root) {
    HoconSubstitutions all = new HoconSubstitutions();
    all.collect("", root);
    return all.leaves.keySet().stream().mapToDouble(all::sizeOfLeaf).sum();
  }

  private void collect(String path, ConfigValue value) {
    Map<String, ConfigValue> members = value instanceof ConfigList ? null : membersOf(value);
    if (members == null) {
      leaves.put(path, render(value));
    } else {
      members.forEach((name, member) -> collect(path + name + ".", member));
    }
  }

  private double sizeOfLeaf(String path) {
    Double known = sizes.putIfAbsent(path, 0.0);
    if (known != null) {
      return known;
    }
    String text = Objects.requireNonNull(leaves.get(path));
    double size = text.length();
    // The values that a key has had stand between commas, and each may use the one before.
    for (String version : text.split(",", -1)) {
      double others = 0;
      int usesOfEarlier = 0;
      for (String name : namesIn(version)) {
        String named = name.replace("\"", "") + ".";
        usesOfEarlier += named.startsWith(path) ? 1 : 0;
        others += sizeAt(named);
      }
      size = size * Math.max(1, usesOfEarlier) + others;
    }
    sizes.put(path, size);
    return size;
  }

  /** A name may stand for an object, or for a part of what is one leaf so far. */
  private double sizeAt(String name) {
    String above = leaves.floorKey(name);
    return above != null && name.startsWith(above)
        ? sizeOfLeaf(above)
        : leaves.subMap(name, name + Character.MAX_VALUE).keySet().stream()
            .mapToDouble(this::sizeOfLeaf)
            .sum();
  }
}
