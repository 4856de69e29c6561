package dev.lamina.integrations.spring.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fields and methods that a method uses. It goes through the code once, so in a loop a
 * variable has the origin that it has in the first round.
 */
final class MethodParser extends MethodVisitor {
  private static final Pattern BOXING =
      Pattern.compile(
          "java/lang/(Boolean|Byte|Character|Short|Integer|Long|Float|Double)"
              + "(#valueOf\\(.\\).*|(?<=Boolean)#booleanValue.*|(?<=Byte)#byteValue.*|#charValue.*|(?<=Short)#shortValue.*"
              + "|(?<=Integer)#intValue.*|(?<=Long)#longValue.*|(?<=Float)#floatValue.*|(?<=Double)#doubleValue.*)");

  private final MethodCode method;
  private final UnaryOperator<Member> shared;
  private final Predicate<Instruction> isKept;
  private final List<String> annotations = new ArrayList<>();
  private final List<Instruction> instructions = new ArrayList<>();
  private final Set<Origin> results = new LinkedHashSet<>();
  private final Map<Label, Frame> jumps = new HashMap<>();
  private final Map<Member, List<Instruction>> whileUnset = new HashMap<>();
  private Frame frame = new Frame();
  private boolean fallsThrough = true;

  MethodParser(MethodCode method, UnaryOperator<Member> shared, Predicate<Instruction> isKept) {
    super(Opcodes.ASM9);
    this.method = method;
    this.shared = shared;
    this.isKept = isKept;
    int slot = 0;
    if (!method.is(Opcodes.ACC_STATIC)) {
      frame.variables.put(slot++, Origin.Plain.THIS);
    }
    Type[] parameters = Type.getArgumentTypes(method.member.descriptor());
    for (int i = 0; i < parameters.length; i++) {
      frame.variables.put(slot, new Origin.Parameter(i));
      slot += parameters[i].getSize();
    }
  }

  @Override
  public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
    annotations.add(Type.getType(descriptor).getInternalName().intern());
    return new AnnotationVisitor(Opcodes.ASM9) {
      @Override
      public void visit(@Nullable String name, Object value) {
        // A listener may name its events here instead of taking one.
        if (value instanceof Type type && descriptor.endsWith("EventListener;")) {
          annotations.add(type.getInternalName());
        }
      }

      @Override
      public AnnotationVisitor visitArray(String name) {
        return this;
      }
    };
  }

  @Override
  public @Nullable AnnotationVisitor visitParameterAnnotation(
      int parameter, String descriptor, boolean visible) {
    return descriptor.endsWith("/Value;") ? visitAnnotation(descriptor, visible) : null;
  }

  @Override
  public void visitFieldInsn(int opcode, String type, String name, String descriptor) {
    Member field = shared.apply(new Member(type, name, descriptor));
    int size = Type.getType(descriptor).getSize();
    boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
    boolean writes = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
    List<Origin> values = writes ? List.of(frame.pop(size)) : List.of();
    Origin receiver = frame.pop(isStatic ? 0 : 1);
    add(
        new Instruction(
            writes ? Instruction.Kind.WRITE : Instruction.Kind.READ,
            field,
            isStatic,
            receiver,
            values));
    if (!writes) {
      frame.push(isStatic ? new Origin.StaticField(field) : new Origin.Part(receiver, field), size);
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String type, String name, String descriptor, boolean isInterface) {
    boolean isStatic = opcode == Opcodes.INVOKESTATIC;
    List<Origin> arguments = frame.popArguments(descriptor);
    Origin receiver = frame.pop(isStatic ? 0 : 1);
    int size = Type.getReturnType(descriptor).getSize();
    if (keepsValue(type, name, descriptor)) {
      frame.push(isStatic ? arguments.get(0) : receiver, size);
      return;
    }
    Member target = shared.apply(new Member(type, name, descriptor));
    Instruction.Kind kind =
        isStatic || opcode == Opcodes.INVOKESPECIAL
            ? Instruction.Kind.EXACT_CALL
            : Instruction.Kind.VIRTUAL_CALL;
    add(new Instruction(kind, target, isStatic, receiver, arguments));
    boolean isPart = !isStatic && arguments.isEmpty() && !target.isInJdk();
    if (type.equals("java/util/concurrent/atomic/AtomicReference") && name.equals("get")) {
      frame.push(new Origin.Referent(receiver), size);
    } else {
      frame.push(isPart ? new Origin.Part(receiver, target) : Origin.Plain.UNKNOWN, size);
    }
  }

  private void add(Instruction instruction) {
    instructions.add(instruction);
    boolean isWrite = instruction.kind() == Instruction.Kind.WRITE && !instruction.counts();
    Member filled = isWrite ? instruction.target() : instruction.atomicField();
    if (filled != null && frame.unset.remove(filled)) {
      whileUnset.getOrDefault(filled, List.of()).forEach(method::noteRunsOnce);
    }
    for (Origin value : instruction.values()) {
      if (value instanceof Origin.Lambda lambda
          && instruction.target().name().equals("computeIfAbsent")) {
        method.noteRunsOnce(lambda.making());
      }
    }
    frame.unset.forEach(
        field -> whileUnset.computeIfAbsent(field, any -> new ArrayList<>()).add(instruction));
  }

  private static boolean keepsValue(String type, String name, String descriptor) {
    if (name.equals("requireNonNull")) {
      return type.equals("java/util/Objects");
    }
    return (name.equals("valueOf") || name.endsWith("Value"))
        && BOXING.matcher(type + "#" + name + descriptor).matches();
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... constants) {
    List<Origin> captured = frame.popArguments(descriptor);
    Type result = Type.getReturnType(descriptor);
    if (bootstrap.getOwner().equals("java/lang/invoke/LambdaMetafactory")
        && constants[1] instanceof Handle handle) {
      Member body = shared.apply(new Member(handle.getOwner(), handle.getName(), handle.getDesc()));
      int tag = handle.getTag();
      boolean isStatic = tag == Opcodes.H_INVOKESTATIC;
      boolean isVirtual = tag == Opcodes.H_INVOKEVIRTUAL || tag == Opcodes.H_INVOKEINTERFACE;
      boolean isBound = !isStatic && tag != Opcodes.H_NEWINVOKESPECIAL && !captured.isEmpty();
      Instruction making =
          new Instruction(
              isVirtual ? Instruction.Kind.VIRTUAL_CALL : Instruction.Kind.EXACT_CALL,
              body,
              isStatic,
              isBound ? captured.get(0) : Origin.Plain.UNKNOWN,
              List.copyOf(captured.subList(isBound ? 1 : 0, captured.size())));
      add(making);
      Member implemented = new Member(result.getInternalName(), name, constants[2].toString());
      frame.push(new Origin.Lambda(making, implemented), 1);
    } else {
      Member linker = shared.apply(new Member(bootstrap.getOwner(), name, descriptor));
      add(
          new Instruction(
              Instruction.Kind.EXACT_CALL, linker, true, Origin.Plain.UNKNOWN, captured));
      frame.push(Origin.Plain.UNKNOWN, result.getSize());
    }
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode >= Opcodes.ACONST_NULL && opcode <= Opcodes.DCONST_1) {
      boolean isWide =
          opcode == Opcodes.LCONST_0 || opcode == Opcodes.LCONST_1 || opcode >= Opcodes.DCONST_0;
      frame.push(Origin.Plain.CONSTANT, isWide ? 2 : 1);
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      replace(2, Origin.Plain.UNKNOWN, sizeOf(opcode - Opcodes.IALOAD));
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      method.putsThisInArray |= frame.pop(sizeOf(opcode - Opcodes.IASTORE)) == Origin.Plain.THIS;
      frame.pop(2);
    } else if (opcode >= Opcodes.DUP && opcode <= Opcodes.DUP2_X2) {
      frame.duplicate(opcode);
    } else if (opcode >= Opcodes.IADD && opcode <= Opcodes.DCMPG) {
      frame.compute(opcode);
    } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.ARETURN) {
      results.add(frame.pop(1));
      fallsThrough = false;
    } else {
      switch (opcode) {
        case Opcodes.POP, Opcodes.MONITORENTER, Opcodes.MONITOREXIT -> frame.pop(1);
        case Opcodes.POP2 -> frame.pop(2);
        case Opcodes.ARRAYLENGTH -> replace(1, Origin.Plain.UNKNOWN, 1);
        case Opcodes.SWAP -> {
          frame.duplicate(Opcodes.DUP_X1);
          frame.pop(1);
        }
        case Opcodes.RETURN -> fallsThrough = false;
        case Opcodes.ATHROW -> {
          method.choices--;
          fallsThrough = false;
        }
        default -> {}
      }
    }
  }

  /** Instructions come in rows for int, long, float, double and the rest. */
  private static int sizeOf(int placeInRow) {
    return placeInRow == 1 || placeInRow == 3 ? 2 : 1;
  }

  private void replace(int taken, Origin value, int slots) {
    frame.pop(taken);
    frame.push(value, slots);
  }

  @Override
  public void visitVarInsn(int opcode, int variable) {
    if (opcode <= Opcodes.ALOAD) {
      frame.push(
          frame.variables.getOrDefault(variable, Origin.Plain.UNKNOWN),
          sizeOf(opcode - Opcodes.ILOAD));
    } else if (opcode <= Opcodes.ASTORE) {
      frame.variables.put(variable, frame.pop(sizeOf(opcode - Opcodes.ISTORE)));
    }
  }

  @Override
  public void visitIincInsn(int variable, int increment) {
    frame.variables.remove(variable);
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    boolean isArray = opcode == Opcodes.NEWARRAY;
    replace(isArray ? 1 : 0, isArray ? Origin.Plain.UNKNOWN : Origin.Plain.CONSTANT, 1);
  }

  @Override
  public void visitLdcInsn(Object value) {
    frame.push(Origin.Plain.CONSTANT, value instanceof Long || value instanceof Double ? 2 : 1);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    if (opcode == Opcodes.NEW) {
      frame.push(Origin.Plain.NEW_OBJECT, 1);
    } else if (opcode != Opcodes.CHECKCAST) {
      replace(1, Origin.Plain.UNKNOWN, 1);
    }
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    replace(dimensions, Origin.Plain.UNKNOWN, 1);
  }

  @Override
  public void visitJumpInsn(int opcode, Label label) {
    Origin tested = Origin.Plain.UNKNOWN;
    if (opcode <= Opcodes.IF_ACMPNE) {
      tested = frame.pop(opcode >= Opcodes.IF_ICMPEQ ? 2 : 1);
      method.choices++;
    } else if (opcode >= Opcodes.IFNULL) {
      tested = frame.pop(1);
      method.nullChecks++;
    }
    Frame jumped = frame.copy();
    if (opcode == Opcodes.IFNULL || opcode == Opcodes.IFEQ) {
      jumped.noteUnset(tested);
    } else if (opcode == Opcodes.IFNONNULL || opcode == Opcodes.IFNE) {
      frame.noteUnset(tested);
    }
    jumps.merge(label, jumped, Frame::meet);
    fallsThrough = opcode != Opcodes.GOTO;
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... labels) {
    visitLookupSwitchInsn(otherwise, new int[0], labels);
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] labels) {
    frame.pop(1);
    method.choices += labels.length;
    for (Label label : labels) {
      visitJumpInsn(Opcodes.GOTO, label);
    }
    visitJumpInsn(Opcodes.GOTO, otherwise);
  }

  @Override
  public void visitLabel(Label label) {
    Frame jumped = jumps.remove(label);
    if (jumped != null) {
      frame = fallsThrough ? jumped.meet(frame) : jumped;
    } else if (!fallsThrough) {
      // A catch block, which any instruction of its try block may lead to.
      frame = new Frame();
      if (!method.is(Opcodes.ACC_STATIC)) {
        frame.variables.put(0, Origin.Plain.THIS);
      }
    }
    fallsThrough = true;
  }

  @Override
  public void visitEnd() {
    method.annotations = List.copyOf(annotations);
    method.results = List.copyOf(results);
    method.instructions = List.copyOf(instructions.stream().filter(isKept).toList());
    boolean returnsStatic =
        results.size() == 1 && method.results.get(0) instanceof Origin.StaticField;
    method.onlyReturnsField =
        instructions.size() == 1 && (returnsStatic || method.returnedField() != null);
  }
}
