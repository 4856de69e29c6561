package dev.lamina.integrations.levels;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tomcat.WebApps;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Names that stand for several loggers. It holds only text, and so pins no web app. */
final class LogGroups {
  private final Map<@Nullable ClassLoader, Map<String, List<String>>> byLoader =
      new WeakHashMap<>();

  /** A group replaces an earlier one of its name from the same loader. */
  synchronized void add(Map<String, List<String>> groups, @Nullable ClassLoader loader) {
    Map<String, List<String>> known = new HashMap<>(byLoader.getOrDefault(loader, Map.of()));
    known.putAll(groups);
    byLoader.put(loader, known);
  }

  /** Returns the members of each group that has any, in the apps that still run. */
  Map<Key, Set<Key>> members() {
    Map<@Nullable ClassLoader, Map<String, List<String>>> copy;
    synchronized (this) {
      copy = new HashMap<>(byLoader);
    }
    copy.keySet().removeIf(WebApps::isStopped);
    Map<Key, Set<Key>> all = new HashMap<>();
    for (Map<String, List<String>> groups : copy.values()) {
      for (Map.Entry<String, List<String>> group : groups.entrySet()) {
        Set<Key> members = all.computeIfAbsent(Key.of(group.getKey()), any -> new HashSet<>());
        group.getValue().forEach(member -> members.add(WantedLevels.loggerNamed(member)));
      }
    }
    all.values().removeIf(Set::isEmpty);
    return all;
  }
}
