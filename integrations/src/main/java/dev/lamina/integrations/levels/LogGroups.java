package dev.lamina.integrations.levels;

import dev.lamina.runtime.internal.tomcat.WebApps;
import dev.lamina.runtime.internal.tree.Key;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Names that stand for several loggers. It holds only text, and so pins no web app. */
final class LogGroups {
  private final Map<@Nullable ClassLoader, Map<Key, List<Key>>> byLoader = new WeakHashMap<>();

  /** A group replaces an earlier one of its name from the same loader. */
  synchronized void add(Map<String, List<String>> groups, @Nullable ClassLoader loader) {
    Map<Key, List<Key>> known = byLoader.computeIfAbsent(loader, any -> new HashMap<>());
    for (Map.Entry<String, List<String>> group : groups.entrySet()) {
      List<Key> members = new ArrayList<>();
      for (String member : group.getValue()) {
        members.add(WantedLevels.loggerNamed(member));
      }
      known.put(Key.of(group.getKey()), members);
    }
  }

  /** Returns the members of each group that has any, in the apps that still run. */
  Map<Key, Set<Key>> members() {
    Map<@Nullable ClassLoader, Map<Key, List<Key>>> copy = new HashMap<>();
    synchronized (this) {
      byLoader.forEach((loader, groups) -> copy.put(loader, Map.copyOf(groups)));
    }
    copy.keySet().removeIf(WebApps::isStopped);
    Map<Key, Set<Key>> all = new HashMap<>();
    for (Map<Key, List<Key>> groups : copy.values()) {
      groups.forEach(
          (name, members) -> all.computeIfAbsent(name, any -> new HashSet<>()).addAll(members));
    }
    all.values().removeIf(Set::isEmpty);
    return all;
  }
}
