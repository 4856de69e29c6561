package dev.lamina.integrations.levels;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Tells by the loaded classes which logging the app uses that Lamina can't set levels in. */
final class UnreachableFrameworks {
  /** By a class that loads only once the framework is in use. */
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "org.slf4j.simple.SimpleLogger", "slf4j-simple",
          "org.slf4j.impl.SimpleLogger", "slf4j-simple",
          "org.tinylog.core.TinylogLoggingProvider", "tinylog",
          "org.pmw.tinylog.Logger", "tinylog");

  /** By how a class's name ends once it is moved to another package. */
  private static final Map<String, String> SHADED =
      Map.of(
          ".logback.classic.Logger", "Logback",
          ".log4j.core.Logger", "Log4j 2",
          ".log4j.Hierarchy", "Log4j 1",
          ".slf4j.simple.SimpleLogger", "slf4j-simple",
          ".slf4j.impl.SimpleLogger", "slf4j-simple");

  private static final Set<String> NOT_SHADED =
      Set.of(
          "ch.qos.logback.classic.Logger",
          "org.apache.logging.log4j.core.Logger",
          "org.apache.log4j.Hierarchy");

  private UnreachableFrameworks() {}

  static Set<String> among(Class<?>[] loaded) {
    Set<String> found = new TreeSet<>();
    for (Class<?> type : loaded) {
      String name = type.getName();
      if (UNSUPPORTED.containsKey(name)) {
        found.add(UNSUPPORTED.get(name));
      } else if (!type.isArray() && !NOT_SHADED.contains(name)) {
        for (Map.Entry<String, String> shaded : SHADED.entrySet()) {
          if (name.endsWith(shaded.getKey())) {
            found.add("a shaded copy of " + shaded.getValue());
          }
        }
      }
    }
    return found;
  }
}
