package dev.lamina.build;

import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/**
 * Adds a cast that can't fail to each {@code return new X()} and {@code throw new X()}. To verify
 * either, the JVM loads {@code X}, though the line may never run. After a cast it has nothing to
 * look up.
 */
final class VerifierCasts extends ClassVisitor {
  VerifierCasts(ClassVisitor next) {
    super(Opcodes.ASM9, next);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
    // The type of a lambda's body is inferred, and may be one that this class may not name.
    return (access & Opcodes.ACC_SYNTHETIC) != 0
        ? next
        : new Casts(next, Type.getReturnType(descriptor).getInternalName());
  }

  private static final class Casts extends MethodVisitor {
    private final String returnType;
    private String constructed = "";
    private int endOfConstruction = -1;

    Casts(MethodVisitor next, String returnType) {
      super(Opcodes.ASM9, next);
      this.returnType = returnType;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      if (name.equals("<init>")) {
        constructed = owner;
        endOfConstruction = offset();
      }
    }

    /** A handler that throws again gets no cast, which may need memory when the heap is full. */
    @Override
    public void visitInsn(int opcode) {
      if ((opcode == Opcodes.ARETURN || opcode == Opcodes.ATHROW)
          && offset() == endOfConstruction) {
        String wanted = opcode == Opcodes.ATHROW ? "java/lang/Throwable" : returnType;
        if (!wanted.equals(constructed)) {
          super.visitTypeInsn(Opcodes.CHECKCAST, wanted);
        }
      }
      super.visitInsn(opcode);
    }

    private int offset() {
      Label here = new Label();
      super.visitLabel(here);
      return here.getOffset();
    }
  }
}
