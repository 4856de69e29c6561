package dev.lamina.integrations.spring.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** The origins of what is on a method's stack and in its variables. A long takes two slots. */
final class Frame {
  // The slots that each instruction from IADD to DCMPG takes and leaves.
  private static final String TAKEN =
      "24242424242424242424" + "1212" + "232323" + "242424" + "0" + "111222111222111" + "42244";
  private static final String LEFT =
      "12121212121212121212" + "1212" + "121212" + "121212" + "0" + "212112122121111" + "11111";

  private final List<Origin> stack = new ArrayList<>();
  final Map<Integer, Origin> variables = new HashMap<>();

  /** The fields, static or of {@code this}, that a test has shown to be null, false or zero. */
  final Set<Member> unset = new HashSet<>();

  void noteUnset(Origin tested) {
    Member field = ownFieldOf(tested instanceof Origin.Referent held ? held.reference() : tested);
    if (field != null) {
      unset.add(field);
    }
  }

  /** Returns the field, static or of {@code this}, that a value was read from. */
  static @Nullable Member ownFieldOf(Origin value) {
    if (value instanceof Origin.Part part && part.isField() && part.whole() == Origin.Plain.THIS) {
      return part.member();
    }
    return value instanceof Origin.StaticField field ? field.field() : null;
  }

  void push(Origin value, int slots) {
    for (int i = 0; i < slots; i++) {
      stack.add(value);
    }
  }

  /** Removes some slots, and returns the lowest of them. */
  Origin pop(int slots) {
    Origin lowest = Origin.Plain.UNKNOWN;
    for (int i = 0; i < slots; i++) {
      lowest = stack.isEmpty() ? Origin.Plain.UNKNOWN : stack.remove(stack.size() - 1);
    }
    return lowest;
  }

  List<Origin> popArguments(String descriptor) {
    Type[] types = Type.getArgumentTypes(descriptor);
    Origin[] arguments = new Origin[types.length];
    for (int i = types.length - 1; i >= 0; i--) {
      arguments[i] = pop(types[i].getSize());
    }
    return List.of(arguments);
  }

  /** Runs one of the instructions from DUP to DUP2_X2. */
  void duplicate(int opcode) {
    int copied = (opcode - Opcodes.DUP) / 3 + 1;
    int depth = copied + (opcode - Opcodes.DUP) % 3;
    while (stack.size() < depth) {
      stack.add(0, Origin.Plain.UNKNOWN);
    }
    stack.addAll(
        stack.size() - depth, List.copyOf(stack.subList(stack.size() - copied, stack.size())));
  }

  /** Runs one of the instructions from IADD to DCMPG. */
  void compute(int opcode) {
    int taken = TAKEN.charAt(opcode - Opcodes.IADD) - '0';
    Origin right = pop(taken / 2);
    Origin left = pop(taken - taken / 2);
    Origin result = Origin.Plain.UNKNOWN;
    if (opcode <= Opcodes.DSUB && right == Origin.Plain.CONSTANT) {
      if (left instanceof Origin.Part part) {
        result = new Origin.Count(part.member());
      } else if (left instanceof Origin.StaticField field) {
        result = new Origin.Count(field.field());
      }
    }
    push(result, LEFT.charAt(opcode - Opcodes.IADD) - '0');
  }

  Frame copy() {
    Frame copy = new Frame();
    copy.stack.addAll(stack);
    copy.variables.putAll(variables);
    copy.unset.addAll(unset);
    return copy;
  }

  /** Keeps only what is also true on another way to the same instruction. */
  Frame meet(Frame other) {
    variables.entrySet().retainAll(other.variables.entrySet());
    unset.retainAll(other.unset);
    for (int i = 0; i < stack.size(); i++) {
      if (stack.size() != other.stack.size() || !stack.get(i).equals(other.stack.get(i))) {
        stack.set(i, Origin.Plain.UNKNOWN);
      }
    }
    return this;
  }
}
