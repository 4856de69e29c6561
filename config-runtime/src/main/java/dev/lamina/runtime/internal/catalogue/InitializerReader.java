package dev.lamina.runtime.internal.catalogue;

import dev.lamina.runtime.internal.catalogue.Defaults.Special;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/**
 * Follows one constructor or static initializer as far as it works with literals. Any instruction
 * that is not understood empties the stack, and what is taken from an empty stack is unknown, so a
 * default may be missed but is not misread.
 */
final class InitializerReader extends MethodVisitor {
  private static final int LONGEST_ARRAY = 1000;

  private final Class<?> owner;
  private final int write;
  private final BiConsumer<String, Object> result;
  private boolean changesObjects;
  private boolean hasCalledAnObject;
  private final List<Object> stack = new ArrayList<>();
  private final Map<String, Object> assigned = new HashMap<>();
  private final Set<Label> passed = new HashSet<>();

  /** The ends of the branches that the code is inside of. */
  private final Set<Label> ahead = new HashSet<>();

  InitializerReader(Class<?> owner, boolean isStatic, BiConsumer<String, Object> result) {
    super(Opcodes.ASM9);
    this.owner = owner;
    this.write = isStatic ? Opcodes.PUTSTATIC : Opcodes.PUTFIELD;
    this.result = result;
  }

  /**
   * Says whether it writes another class's field, or calls an object of the app's only for its
   * effect.
   */
  boolean changesObjects() {
    return changesObjects;
  }

  private Object pop() {
    return stack.isEmpty() ? Special.COMPUTED : stack.remove(stack.size() - 1);
  }

  @Override
  public void visitInsn(int opcode) {
    changesObjects |= hasCalledAnObject && (opcode == Opcodes.POP || opcode == Opcodes.POP2);
    if (opcode == Opcodes.ACONST_NULL) {
      stack.add(Special.NOTHING);
    } else if (opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.DCONST_1) {
      List<Object> constants = List.of(-1, 0, 1, 2, 3, 4, 5, 0L, 1L, 0f, 1f, 2f, 0d, 1d);
      stack.add(constants.get(opcode - Opcodes.ICONST_M1));
    } else if (opcode == Opcodes.DUP) {
      stack.addAll(Collections.nCopies(2, pop()));
    } else if ((opcode >= Opcodes.IASTORE && opcode <= Opcodes.DASTORE)
        || opcode == Opcodes.AASTORE) {
      Object item = pop();
      Object index = pop();
      if (pop() instanceof Object[] array
          && index instanceof Integer at
          && at >= 0
          && at < array.length) {
        array[at] = item;
      } else {
        stack.clear();
      }
    } else {
      stack.clear();
    }
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    stack.add(opcode == Opcodes.NEWARRAY ? newArray() : operand);
  }

  private Object newArray() {
    return pop() instanceof Integer length && length >= 0 && length <= LONGEST_ARRAY
        ? Collections.nCopies(length, Special.COMPUTED).toArray()
        : Special.COMPUTED;
  }

  @Override
  public void visitLdcInsn(Object value) {
    stack.add(value instanceof String || value instanceof Number ? value : Special.COMPUTED);
  }

  @Override
  public void visitVarInsn(int opcode, int variable) {
    if (opcode <= Opcodes.ALOAD) {
      stack.add(Special.COMPUTED);
    } else {
      stack.clear();
    }
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    switch (opcode) {
      case Opcodes.NEW -> stack.add(new Defaults.Created(new ArrayList<>()));
      case Opcodes.ANEWARRAY -> stack.add(newArray());
      case Opcodes.CHECKCAST -> {}
      default -> stack.clear();
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String type, String name, String descriptor) {
    if (opcode == Opcodes.GETSTATIC) {
      stack.add(Literals.constant(type, name, owner.getClassLoader()));
      return;
    }
    hasCalledAnObject = false;
    changesObjects |=
        opcode == Opcodes.PUTFIELD
            && Stream.of(owner.getDeclaredFields())
                .noneMatch(
                    own -> own.getName().equals(name) && type.equals(Type.getInternalName(owner)));
    if (opcode == write && type.equals(Type.getInternalName(owner))) {
      assigned.put(name, ahead.isEmpty() ? pop() : Special.COMPUTED);
    }
    stack.clear();
  }

  @Override
  public void visitMethodInsn(
      int opcode, String type, String name, String descriptor, boolean isInterface) {
    hasCalledAnObject =
        opcode != Opcodes.INVOKESTATIC && !name.equals("<init>") && !type.startsWith("java/");
    changesObjects |= hasCalledAnObject && descriptor.endsWith(")V");
    List<Object> arguments = new ArrayList<>();
    for (int left = Type.getArgumentTypes(descriptor).length; left > 0; left--) {
      arguments.add(0, pop());
    }
    if (opcode == Opcodes.INVOKESTATIC && !descriptor.endsWith(")V")) {
      stack.add(Literals.call(type, name, descriptor, arguments));
    } else if (name.equals("<init>")
        && pop() instanceof Defaults.Created created
        && pop() == created) {
      stack.add(Literals.create(type, descriptor, arguments, owner.getClassLoader()));
    } else {
      stack.clear();
    }
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    if (!passed.contains(target)) {
      ahead.add(target);
    }
    stack.clear();
  }

  @Override
  public void visitLabel(Label label) {
    passed.add(label);
    if (ahead.remove(label)) {
      stack.clear();
    }
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label fallback, Label... cases) {
    visitLookupSwitchInsn(fallback, new int[0], cases);
  }

  @Override
  public void visitLookupSwitchInsn(Label fallback, int[] keys, Label[] cases) {
    visitJumpInsn(Opcodes.GOTO, fallback);
    Arrays.stream(cases).forEach(label -> visitJumpInsn(Opcodes.GOTO, label));
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    stack.clear();
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    stack.clear();
  }

  @Override
  public void visitEnd() {
    assigned.forEach(result);
  }
}
