package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The environments that the app runs in.
 *
 * @param names lowest first, with those that are included or belong to a group
 * @param last the last of those that were named, which is all that a store is told
 * @param isGiven whether they come from outside, so that no file may name others
 */
public record Environments(List<String> names, String last, boolean isGiven, boolean isKubernetes) {
  static final Key PROFILES = Key.of("spring.profiles");

  /** For text to which no condition is meant to apply. */
  public static final Environments NONE = new Environments(List.of(), "", true, false);

  /** Returns those of the option or of Spring's key in the process, or else the default. */
  public static Environments of(Options options, Snapshot process) {
    Map<String, String> variables = process.rules().variables();
    String given =
        options.isGiven(Option.ENVIRONMENT)
            ? options.text(Option.ENVIRONMENT)
            : process.text("spring.profiles.active");
    List<String> names =
        split(given != null ? given : variables.getOrDefault("SPRING_PROFILES_ACTIVE", ""));
    boolean isGiven = !names.isEmpty();
    names = isGiven ? names : List.of(Option.ENVIRONMENT.fallback());
    boolean isKubernetes =
        variables.containsKey("KUBERNETES_SERVICE_HOST")
            && variables.containsKey("KUBERNETES_SERVICE_PORT");
    return new Environments(names, names.get(names.size() - 1), isGiven, isKubernetes);
  }

  static List<String> split(String text) {
    List<String> names = new ArrayList<>(1);
    for (int from = 0, to; from < text.length(); from = to + 1) {
      to = text.indexOf(',', from) < 0 ? text.length() : text.indexOf(',', from);
      String name = text.substring(from, to).strip();
      if (!name.isEmpty()) {
        names.add(name);
      }
    }
    return names;
  }

  public Environments withNames(List<String> others) {
    return new Environments(others, last, isGiven, isKubernetes);
  }

  /** Returns the place of a name, in any case, or -1 if it is not among them. */
  int indexOf(String name) {
    int index = names.size() - 1;
    while (index >= 0 && !names.get(index).equalsIgnoreCase(name)) {
      index--;
    }
    return index;
  }

  /** Says whether anything has Spring's keys that name environments, so that it is worth a look. */
  public static boolean mayBeNamedIn(Snapshot process, List<Layer> files) {
    boolean isNamed =
        process.node(PROFILES).exists()
            || process.rules().variables().containsKey("SPRING_PROFILES_INCLUDE");
    for (Layer file : files) {
      isNamed |= !file.entries(PROFILES).isEmpty();
    }
    return isNamed;
  }

  @Override
  public String toString() {
    return String.join(",", names);
  }
}
