package dev.lamina.runtime.internal.options;

import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Nearest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gathers options. One that is given directly beats a system property, which beats a variable; for
 * a repeated option, the highest of these that has it gives the whole list.
 */
public final class OptionsReader {
  private static final String VARIABLE_PREFIX = "LAMINA_";
  private static final String PROPERTY_PREFIX = "lamina.";

  private final Map<Option, List<String>> given = new HashMap<>();
  private final List<Fault> faults = new ArrayList<>(0);

  /** Says whether a variable is an option, known or not, rather than a key. */
  public static boolean isOptionVariable(String name) {
    return name.startsWith(VARIABLE_PREFIX) && !name.contains("__");
  }

  /** Likewise for a system property: {@code lamina.etcd.password} is a key. */
  public static boolean isOptionProperty(String name) {
    if (!name.startsWith(PROPERTY_PREFIX)) {
      return false;
    }
    String rest = withoutNumber(name.substring(PROPERTY_PREFIX.length()));
    return rest.indexOf('.') < 0
        && rest.indexOf('[') < 0
        && !Names.same(rest, "SecretsId")
        && !Names.same(rest, "Pinned");
  }

  /** Reads the text after {@code -javaagent:lamina.jar=}. */
  public OptionsReader agentArgument(@Nullable String argument) {
    if (argument == null) {
      return this;
    }
    StringBuilder item = new StringBuilder();
    for (int i = 0; i < argument.length(); i++) {
      char c = argument.charAt(i);
      if (argument.startsWith(",,", i)) {
        item.append(argument.charAt(i++));
      } else if (c == ',' && startsOption(argument, i + 1)) {
        addItem(item.toString());
        item.setLength(0);
      } else {
        item.append(c);
      }
    }
    addItem(item.toString());
    return this;
  }

  private static boolean startsOption(String argument, int from) {
    int end = from;
    while (end < argument.length()
        && (Character.isLetterOrDigit(argument.charAt(end))
            || (end > from && "-_".indexOf(argument.charAt(end)) >= 0))) {
      end++;
    }
    return end > from && argument.startsWith("=", end);
  }

  private void addItem(String item) {
    int equals = item.indexOf('=');
    if (equals > 0) {
      add(item.substring(0, equals), item.substring(equals + 1), "-javaagent");
    } else if (!item.isEmpty()) {
      faults.add(
          Fault.error(
              "-javaagent", "", "an option has no name; write name=value, as in source=app.yaml"));
    }
  }

  /** Adds an option that is given directly, where an unknown name is an error. */
  public OptionsReader add(String name, String value, String place) {
    Option option = Option.named(name);
    if (option == null) {
      faults.add(Fault.error(place, name, unknown(name)));
    } else if (accepts(option, value, place)) {
      listOf(given, option).add(value);
    }
    return this;
  }

  /** Adds the options that the process has, below those given directly. */
  public Options read(Map<String, String> properties, Map<String, String> variables) {
    OptionsReader process = new OptionsReader();
    process.faults.addAll(faults);
    Map<Option, List<String>> all = process.ambient(variables, true);
    all.putAll(process.ambient(properties, false));
    for (Option option : given.keySet()) {
      all.put(option, List.copyOf(listOf(given, option)));
    }
    return new Options(all, process.faults);
  }

  private Map<Option, List<String>> ambient(Map<String, String> entries, boolean areVariables) {
    // By number, so that LAMINA_SOURCE_10 follows LAMINA_SOURCE_9.
    Map<String, String> names = new TreeMap<>();
    for (String name : entries.keySet()) {
      if (areVariables
          ? isOptionVariable(name) && !ServiceLinks.isLink(name, entries)
          : isOptionProperty(name)) {
        String number = name.substring(withoutNumber(name).length());
        names.put((char) ('a' + number.length()) + number + name, name);
      }
    }
    Map<Option, List<String>> values = new HashMap<>();
    for (String name : names.values()) {
      String label = withoutNumber(name.substring(VARIABLE_PREFIX.length()));
      String place = areVariables ? "variable " + name : "-D" + name;
      String value = entries.getOrDefault(name, "");
      Option option = Option.named(label);
      if (option == null) {
        faults.add(Fault.warning(place, "", unknown(label)));
      } else if (!value.isEmpty() && accepts(option, value, place)) {
        listOf(values, option).add(value);
      }
    }
    return values;
  }

  private static String withoutNumber(String name) {
    int end = name.length();
    while (end > 0 && name.charAt(end - 1) >= '0' && name.charAt(end - 1) <= '9') {
      end--;
    }
    boolean isNumbered = end > 0 && end < name.length() && "._".indexOf(name.charAt(end - 1)) >= 0;
    return isNumbered ? name.substring(0, end - 1) : name;
  }

  private boolean accepts(Option option, String value, String place) {
    String complaint =
        value.isEmpty() && option != Option.ENV_PREFIX
            ? "has no value; give one, or leave the option out"
            : OptionValues.complaint(option, value);
    if (complaint != null) {
      faults.add(Fault.error(place, option.label(), complaint));
    }
    return complaint == null;
  }

  private static String unknown(String name) {
    List<String> labels = Option.labels();
    return "is not an option; "
        + Nearest.remedy(name, labels, "the options are " + String.join(", ", labels));
  }

  private static List<String> listOf(Map<Option, List<String>> values, Option option) {
    values.putIfAbsent(option, new ArrayList<>());
    return values.getOrDefault(option, List.of());
  }
}
