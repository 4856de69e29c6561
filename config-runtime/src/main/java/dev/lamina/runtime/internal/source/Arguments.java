package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code key=value}, {@code --key value} and {@code /key=value} from the app's arguments. */
final class Arguments {
  private Arguments() {}

  static Layer layer(List<String> arguments, List<String> mappings) {
    LayerBuilder layer = new LayerBuilder("arguments", Layer.Kind.PROCESS);
    read(arguments, mappings, layer, new String[arguments.size()]);
    return layer.layers().get(0);
  }

  /**
   * Among the first words, a space may have been inside an argument. So a value there is in doubt
   * unless a switch follows it. The words up to the next switch are never named, since they may be
   * the rest of a password.
   */
  static List<Fault> doubts(List<String> arguments, int guessed, List<String> mappings) {
    String[] places = new String[arguments.size()];
    read(arguments, mappings, new LayerBuilder("arguments", Layer.Kind.PROCESS), places);
    List<Fault> doubts = new ArrayList<>();
    boolean isInDoubt = false;
    for (int i = 0; i + 1 < guessed; i++) {
      if (isSwitch(arguments.get(i + 1), mappings)) {
        isInDoubt = false;
      } else if (places[i] != null && !isInDoubt) {
        isInDoubt = true;
        doubts.add(
            Fault.doubt(
                places[i],
                "",
                "its value is read only up to the next space, since Java does not show how the"
                    + " arguments were quoted; if it has spaces, give it as a -D property or a"
                    + " variable, and if not, put it last or before a --switch"));
      }
    }
    return doubts;
  }

  private static boolean isSwitch(String word, List<String> mappings) {
    int equals = word.indexOf('=');
    String name = equals < 0 ? word : word.substring(0, equals);
    return name.startsWith("--")
        || (name.startsWith("/") && equals > 0 && keyOf(name, true) != null)
        || mapped(name, mappings) != null;
  }

  /** Notes in {@code places}, at the index of each word that ends a value, whose value it is. */
  private static void read(
      List<String> arguments, List<String> mappings, LayerBuilder layer, String[] places) {
    for (int i = 0; i < arguments.size() && !arguments.get(i).equals("--"); i++) {
      String argument = arguments.get(i);
      int equals = argument.indexOf('=');
      String name = equals < 0 ? argument : argument.substring(0, equals);
      String mapped = mapped(name.startsWith("/") ? "--" + name.substring(1) : name, mappings);
      String key = mapped != null ? mapped : keyOf(name, equals >= 0);
      if (key == null) {
        continue;
      }
      String place = "argument " + name;
      String value;
      if (equals >= 0) {
        value = argument.substring(equals + 1);
        places[i] = place;
      } else if (i + 1 < arguments.size() && isValue(arguments.get(i + 1), mappings)) {
        value = arguments.get(++i);
        places[i] = place;
      } else if (name.startsWith("/") && mapped == null) {
        // A lone /data is a folder far more often than a flag.
        continue;
      } else {
        value = "true";
      }
      ProcessLayers.put(layer, key, value, place, mapped != null);
    }
  }

  private static @Nullable String keyOf(String name, boolean hasValue) {
    if (name.startsWith("--")) {
      return name.substring(2);
    } else if (name.startsWith("/")) {
      return name.indexOf('/', 1) < 0 ? name.substring(1) : null;
    }
    // A URL with a query, or a sentence, is an operand and may hold anything.
    boolean isKey = hasValue && !name.startsWith("-") && !name.contains("/") && !name.contains(" ");
    return isKey ? name : null;
  }

  private static boolean isValue(String next, List<String> mappings) {
    int equals = next.indexOf('=');
    String name = equals < 0 ? next : next.substring(0, equals);
    if (next.startsWith("/")) {
      return equals < 0 || keyOf(name, true) == null;
    }
    if (!next.startsWith("-") || next.length() == 1) {
      return true;
    }
    char second = next.charAt(1);
    return (Character.isDigit(second) || second == '.') && mapped(name, mappings) == null;
  }

  /** Case counts for a short switch, since -v and -V often differ. */
  private static @Nullable String mapped(String name, List<String> mappings) {
    String found = null;
    for (String mapping : mappings) {
      int equals = mapping.indexOf('=');
      String from = mapping.substring(0, equals);
      if (from.equals(name)) {
        return mapping.substring(equals + 1);
      }
      if (name.startsWith("--") && from.equalsIgnoreCase(name)) {
        found = mapping.substring(equals + 1);
      }
    }
    return found;
  }
}
