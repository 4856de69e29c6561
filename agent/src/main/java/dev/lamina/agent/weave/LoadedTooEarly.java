package dev.lamina.agent.weave;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ConstantPool;
import dev.lamina.runtime.internal.text.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Finds settings in classes that were loaded before the agent started. A loaded class can't gain
 * the fields that weaving adds, so they would silently keep their defaults.
 */
final class LoadedTooEarly {
  static final String REMEDY =
      "if an AOT cache holds it, train that with -XX:-AOTClassLinking; if another agent loads it,"
          + " put -javaagent:lamina.jar first";

  private LoadedTooEarly() {}

  /**
   * Reads the class files, since reading annotations by reflection would initialize classes.
   *
   * @throws ConfigException if any of the classes has a setting
   */
  static void refuseSettingsIn(List<Class<?>> classes, String remedy) {
    List<Fault> faults = new ArrayList<>();
    for (Class<?> type : classes) {
      byte[] classFile = faults.size() < Limits.PROBLEMS ? ClassScan.classFileOf(type) : null;
      if (classFile != null
          && ConstantPool.mentionsSetting(classFile)
          && !ClassScan.of(ClassScan.reader(classFile), Map.of()).settings().isEmpty()) {
        String cause = "was loaded before Lamina started, so its settings can't be injected; ";
        faults.add(Fault.error(type.getName(), "", cause + remedy));
      }
    }
    if (!faults.isEmpty()) {
      throw new ConfigException(faults);
    }
  }
}
