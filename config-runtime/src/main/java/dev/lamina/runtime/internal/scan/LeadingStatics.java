package dev.lamina.runtime.internal.scan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/**
 * Counts the static fields that a class assigns before it could need a setting of one of the app's
 * own types. Binding such a setting runs the app's code, which may use those fields, so it may wait
 * for them: for all that are declared above it, and for later ones that are made by the JDK alone.
 */
final class LeadingStatics extends MethodVisitor {
  private final String className;
  private final List<ScannedField> fields;
  private final Set<Label> jumpsAhead = new HashSet<>();
  private final Set<Label> tryBlocks = new HashSet<>();
  private boolean callsOthers;
  private boolean hasEnded;

  /** True in an enum that waits for its constants, until it has stored their array. */
  private boolean isMakingConstants;

  private final List<String> writes = new ArrayList<>();
  private final List<Boolean> callsBeforeWrite = new ArrayList<>();
  private int count;

  LeadingStatics(
      MethodVisitor next, String className, List<ScannedField> fields, boolean waitsForConstants) {
    super(Opcodes.ASM9, next);
    this.className = className;
    this.fields = fields;
    this.isMakingConstants = waitsForConstants;
  }

  /** Returns the writes of the class's other static fields that come first. */
  List<String> names() {
    return writes.subList(0, count);
  }

  boolean callsOthersBefore(int write) {
    return callsBeforeWrite.get(write);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    super.visitFieldInsn(opcode, owner, name, descriptor);
    if (!owner.equals(className)) {
      callsOthers |= !owner.startsWith("java/");
      return;
    }
    boolean isAbove = true;
    for (ScannedField field : fields) {
      if (field.name().equals(name) && field.isSetting()) {
        hasEnded |= field.hasAppType();
      } else if (field.name().equals(name) && opcode == Opcodes.PUTSTATIC) {
        hasEnded |= callsOthers && !isAbove && !isMakingConstants;
        isMakingConstants &= !descriptor.equals("[L" + className + ";");
        callsBeforeWrite.add(callsOthers);
        callsOthers = false;
        writes.add(name);
        count = hasEnded || !jumpsAhead.isEmpty() ? count : writes.size();
      }
      isAbove &= !(field.isSetting() && field.isStatic() && field.hasAppType());
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    hasEnded |= owner.equals(className) && !isMakingConstants;
    callsOthers |= !owner.startsWith("java/");
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String type, Handle factory, Object... arguments) {
    // A lambda is the app's code, even when the JDK calls it.
    callsOthers |= !name.startsWith("makeConcat");
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    // The target of a jump backwards never comes again, which ends the count.
    jumpsAhead.add(target);
  }

  @Override
  public void visitTryCatchBlock(Label start, Label end, Label handler, String type) {
    tryBlocks.add(start);
  }

  @Override
  public void visitLabel(Label label) {
    jumpsAhead.remove(label);
    hasEnded |= tryBlocks.contains(label);
  }

  @Override
  public void visitTableSwitchInsn(int least, int most, Label otherwise, Label... labels) {
    hasEnded = true;
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] labels) {
    hasEnded = true;
  }
}
