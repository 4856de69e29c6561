package dev.lamina.runtime.internal.scan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a method of one class reads a field and then assigns it, as one that fills in
 * defaults does. It may do either through one of the class's getters or setters.
 */
public final class CheckedFields {
  /** The name is a field's, or for a call the name and descriptor of one of the class's methods. */
  private record Step(boolean isCall, boolean isWrite, String name) {}

  private final String className;
  private final Set<String> wanted;
  private final Map<String, List<Step>> stepsByMethod = new HashMap<>();

  CheckedFields(String className, Set<String> wanted) {
    this.className = className;
    this.wanted = wanted;
  }

  MethodVisitor visitorOf(String method) {
    List<Step> steps = new ArrayList<>();
    stepsByMethod.put(method, steps);
    return new MethodVisitor(Opcodes.ASM9) {
      @Override
      public void visitFieldInsn(int opcode, String owner, String name, String type) {
        if (owner.equals(className) && wanted.contains(name)) {
          steps.add(
              new Step(false, opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC, name));
        }
      }

      @Override
      public void visitMethodInsn(
          int opcode, String owner, String name, String type, boolean isInterface) {
        if (owner.equals(className)) {
          steps.add(new Step(true, false, name + type));
        }
      }
    };
  }

  /**
   * Returns the fields that a method checks. One with a result, such as a lazy getter, runs again.
   */
  public Set<String> checkedBy(String method) {
    Set<String> read = new HashSet<>();
    Set<String> checked = new HashSet<>();
    for (Step step : method.endsWith(")V") ? stepsOf(method) : List.<Step>of()) {
      String got = step.isCall ? fieldOfGetter(step.name) : step.isWrite ? null : step.name;
      if (got != null) {
        read.add(got);
      }
      for (Step inner : step.isCall ? stepsOf(step.name) : List.of(step)) {
        if (inner.isWrite && read.contains(inner.name)) {
          checked.add(inner.name);
        }
      }
    }
    return checked;
  }

  /** Returns the field that a method without parameters reads, if that is all that it does here. */
  public @Nullable String fieldOfGetter(String method) {
    List<Step> steps = stepsOf(method);
    return method.contains("()")
            && steps.size() == 1
            && !steps.get(0).isCall
            && !steps.get(0).isWrite
        ? steps.get(0).name
        : null;
  }

  private List<Step> stepsOf(String method) {
    return stepsByMethod.getOrDefault(method, List.of());
  }
}
