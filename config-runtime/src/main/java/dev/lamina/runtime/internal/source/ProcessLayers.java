package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.spi.Entries;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The layers of variables, {@code -D} properties and arguments. Nothing in them is an error. */
public final class ProcessLayers {
  public static final String VARIABLES = "environment variables";
  private static final String CONNECTION_STRING = "CONNSTR_";
  private static final String CONNECTION_KINDS =
      " CUSTOM SQL SQLAZURE MYSQL POSTGRESQL APIHUB DOCDB EVENTHUB NOTIFICATIONHUB REDISCACHE"
          + " SERVICEBUS ";

  private ProcessLayers() {}

  /** Returns the three layers, lowest first. */
  public static List<Layer> of(ProcessInfo process, Options options) {
    return List.of(
        variables(process.variables(), options.text(Option.ENV_PREFIX)),
        properties(process.properties()),
        Arguments.layer(process.arguments(), options.all(Option.SWITCH)));
  }

  /**
   * Warns of values that may have lost their end.
   *
   * @param guessed how many of the first arguments were told apart only by the spaces between them
   */
  public static List<Fault> cutArguments(ProcessInfo process, int guessed, Options options) {
    return guessed < 2
        ? List.of()
        : Arguments.doubts(process.arguments(), guessed, options.all(Option.SWITCH));
  }

  private static Layer variables(Map<String, String> variables, String prefix) {
    LayerBuilder layer = new LayerBuilder(VARIABLES, Layer.Kind.PROCESS);
    String wanted = prefix.replace("__", ":");
    for (String name : sortedNames(variables)) {
      int start = afterPrefix(name, wanted);
      if (start < 0
          || start == name.length()
          || OptionsReader.isOptionVariable(name)
          || (prefix.isEmpty() && SystemNames.isSystemVariable(name, variables))) {
        continue;
      }
      String key = name.substring(start);
      String connection = prefix.isEmpty() ? connectionName(name) : "";
      boolean isMeant =
          start > 0 || key.contains("__") || key.contains(":") || !connection.isEmpty();
      Entries root = (isMeant ? layer.root() : layer.quietRoot()).from(LayerEntry.VARIABLE + name);
      try {
        (connection.isEmpty()
                ? root.variable(key, 0)
                : root.name("ConnectionStrings", 0).variable(connection, 0))
            .value(variables.getOrDefault(name, ""), 0);
      } catch (LayerBuilder.Stopped tooDeep) {
        // Not a key, then.
      }
    }
    return layer.layers().get(0);
  }

  /** Returns where the name goes on after the prefix, or -1. A colon and {@code __} are alike. */
  private static int afterPrefix(String name, String wanted) {
    int at = 0;
    for (int i = 0; i < wanted.length(); i++) {
      if (wanted.charAt(i) == ':' && name.startsWith("__", at)) {
        at += 2;
      } else if (name.regionMatches(true, at, wanted, i, 1)) {
        at++;
      } else {
        return -1;
      }
    }
    return at;
  }

  /** Returns the name in an Azure App Service variable such as SQLCONNSTR_sales, or empty text. */
  private static String connectionName(String name) {
    int end = name.indexOf('_') + 1;
    int start = end - CONNECTION_STRING.length();
    if (start < 1 || !name.regionMatches(true, start, CONNECTION_STRING, 0, end - start)) {
      return "";
    }
    String kind = name.substring(0, start).toUpperCase(Locale.ROOT);
    return CONNECTION_KINDS.contains(" " + kind + " ") ? name.substring(end) : "";
  }

  private static Layer properties(Map<String, String> properties) {
    LayerBuilder layer = new LayerBuilder("system properties", Layer.Kind.PROCESS);
    Map<String, String> ofTheApp = new HashMap<>();
    for (Map.Entry<String, String> property : properties.entrySet()) {
      String name = property.getKey();
      if (!SystemNames.isJvmProperty(name) && !OptionsReader.isOptionProperty(name)) {
        ofTheApp.put(name, property.getValue());
      }
    }
    for (String name : sortedNames(ofTheApp)) {
      put(layer, name, ofTheApp.getOrDefault(name, ""), "-D" + name, false);
    }
    return layer.layers().get(0);
  }

  static void put(LayerBuilder layer, String key, String value, String place, boolean isMeant) {
    Entries root = isMeant || key.contains(":") ? layer.root() : layer.quietRoot();
    try {
      if (!key.isEmpty()) {
        root.from(place).key(key, 0).value(value, 0);
      }
    } catch (LayerBuilder.Stopped tooDeep) {
      // Not a key, then.
    }
  }

  /** Sorted, so that of two names for one key the same always wins: the one in lower case. */
  private static String[] sortedNames(Map<String, String> entries) {
    String[] names = entries.keySet().toArray(new String[0]);
    Arrays.sort(names);
    return names;
  }
}
