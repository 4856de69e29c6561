package dev.lamina.agent;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sets system properties, and gives each its own value back once it is no longer wanted. Its
 * binding makes one write at a time.
 */
final class SystemPropertyWriter {

  /** What each property would be without Lamina; null if it would have no value. */
  private final Map<String, @Nullable String> ownValues = new HashMap<>();

  private volatile Map<String, String> current = Map.of();

  /** Touches only what has changed, so a write by the app holds until its key next changes. */
  void write(Map<String, String> wanted) {
    for (Map.Entry<String, String> old : current.entrySet()) {
      if (!wanted.containsKey(old.getKey()) && ownValues.containsKey(old.getKey())) {
        giveBack(old.getKey(), old.getValue());
      }
    }
    for (Map.Entry<String, String> entry : wanted.entrySet()) {
      String name = entry.getKey();
      if (!entry.getValue().equals(current.get(name))) {
        String before = System.setProperty(name, entry.getValue());
        boolean isOurs =
            entry.getValue().equals(before) || Objects.equals(current.get(name), before);
        if (!ownValues.containsKey(name) || !isOurs) {
          ownValues.put(name, before);
        }
      }
    }
    current = wanted;
  }

  boolean isEmpty() {
    return current.isEmpty();
  }

  private void giveBack(String name, String ours) {
    String own = ownValues.remove(name);
    if (!ours.equals(System.getProperty(name))) {
      // The app has set or cleared it since, and that is its last word.
      return;
    } else if (own == null) {
      System.clearProperty(name);
    } else {
      System.setProperty(name, own);
    }
  }
}
