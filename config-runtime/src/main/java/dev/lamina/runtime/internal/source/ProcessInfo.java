package dev.lamina.runtime.internal.source;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * What the process was started with. It is captured once, and passed in so that tests can fake it.
 */
public record ProcessInfo(
    Map<String, String> variables, Map<String, String> properties, List<String> arguments) {

  public static ProcessInfo none() {
    return new ProcessInfo(Map.of(), Map.of(), List.of());
  }

  /** Captures this JVM's variables and system properties. */
  public static ProcessInfo current(List<String> arguments) {
    Properties system = System.getProperties();
    Map<String, String> properties = new HashMap<>();
    for (Map.Entry<Object, Object> entry : system.entrySet()) {
      if (entry.getKey() instanceof String name && entry.getValue() instanceof String value) {
        properties.put(name, value);
      }
    }
    ProcessInfo process = new ProcessInfo(System.getenv(), properties, arguments);
    return isGarbled(process.variables.values())
            || isGarbled(properties.values())
            || isGarbled(arguments)
        ? NativeText.restore(process)
        : process;
  }

  private static boolean isGarbled(Collection<String> texts) {
    for (String text : texts) {
      if (text.indexOf(0xFFFD) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns {@code linux}, {@code windows} or {@code macos}, as in file names. */
  static String operatingSystem() {
    String name = System.getProperty("os.name", "");
    if (name.startsWith("Windows")) {
      return "windows";
    }
    return name.startsWith("Mac") ? "macos" : name.startsWith("Linux") ? "linux" : name;
  }
}
