package dev.lamina.agent;

import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sets system properties, and gives each its own value back once it is no longer wanted. Its
 * binding makes one write at a time.
 */
final class SystemPropertyWriter {
  private final Instrumentation jvm;

  /** What each property would be without Lamina; null if it would have no value. */
  private final Map<String, @Nullable String> ownValues = new HashMap<>();

  private volatile Map<String, String> current = Map.of();
  private @Nullable List<String> flags;

  SystemPropertyWriter(Instrumentation jvm) {
    this.jvm = jvm;
  }

  /** Touches only what has changed, so a write by the app holds until its key next changes. */
  void write(Map<String, String> wanted, Snapshot snapshot) {
    for (Map.Entry<String, String> old : current.entrySet()) {
      if (!wanted.containsKey(old.getKey()) && ownValues.containsKey(old.getKey())) {
        giveBack(old.getKey(), old.getValue());
      }
    }
    for (Map.Entry<String, String> entry : wanted.entrySet()) {
      String name = entry.getKey();
      if (!entry.getValue().equals(current.get(name)) && !isExplicit(name, snapshot)) {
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

  /** Tells a {@code -D} from a default of the JVM. RuntimeMXBean would start half of JMX for it. */
  boolean isExplicit(String name, Snapshot snapshot) {
    if (!snapshot.rules().properties().containsKey(name)) {
      return false;
    }
    try {
      for (String flag : flags()) {
        if (flag.equals("-D" + name) || flag.startsWith("-D" + name + "=")) {
          return true;
        }
      }
      return false;
    } catch (ReflectiveOperationException | IOException otherJvm) {
      return true;
    }
  }

  private synchronized List<String> flags() throws ReflectiveOperationException, IOException {
    if (flags == null) {
      Method method = Class.forName("jdk.internal.misc.VM").getMethod("getRuntimeArguments");
      String[] given = (String[]) JdkMembers.open(method, jvm).invoke(null);
      flags = given == null ? List.of() : List.of(given);
    }
    return flags;
  }
}
