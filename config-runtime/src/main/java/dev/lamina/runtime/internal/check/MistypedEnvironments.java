package dev.lamina.runtime.internal.check;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Finds an environment that has no file, and is close to one that has. */
public final class MistypedEnvironments {
  private MistypedEnvironments() {}

  public static List<Fault> of(Engine engine) {
    Map<String, String> files = engine.filesByEnvironment();
    List<String> active = engine.environments().names();
    List<Fault> faults = new ArrayList<>();
    for (String name : active) {
      files.keySet().stream()
          .filter(
              other -> !files.containsKey(name) && name.length() > 2 && Nearest.isSlip(name, other))
          .filter(other -> active.stream().noneMatch(other::equalsIgnoreCase))
          .findFirst()
          .ifPresent(
              other ->
                  faults.add(
                      Fault.warning(
                          files.getOrDefault(other, ""),
                          "",
                          "is not read, and the environment "
                              + SafeText.brief(name)
                              + " has no file; did you mean "
                              + other
                              + "?")));
    }
    return faults;
  }
}
