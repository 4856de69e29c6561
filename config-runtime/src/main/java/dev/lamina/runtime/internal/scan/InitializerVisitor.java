package dev.lamina.runtime.internal.scan;

import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Finds a constructor's call of {@code super(…)} or {@code this(…)}: the one without a new. */
public abstract class InitializerVisitor extends MethodVisitor {
  private int unconstructed;

  protected InitializerVisitor(@Nullable MethodVisitor next) {
    super(Opcodes.ASM9, next);
  }

  /** Called just after that call, with the class whose constructor it names. */
  protected abstract void afterOwnConstructorCall(String owner);

  @Override
  public final void visitTypeInsn(int opcode, String type) {
    super.visitTypeInsn(opcode, type);
    if (opcode == Opcodes.NEW) {
      unconstructed++;
    }
  }

  @Override
  public final void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    if (opcode == Opcodes.INVOKESPECIAL && name.equals("<init>")) {
      if (unconstructed > 0) {
        unconstructed--;
      } else {
        afterOwnConstructorCall(owner);
      }
    }
  }
}
