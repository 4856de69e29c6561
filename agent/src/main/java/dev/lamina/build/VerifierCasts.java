package dev.lamina.build;

import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/**
 * Adds a cast that can't fail where a new object is returned, thrown or stored in a field, and
 * where a field is returned. To verify {@code return new X()}, the JVM loads {@code X}, though the
 * line may never run. After a cast it has nothing to look up.
 */
final class VerifierCasts extends ClassVisitor {
  private String ownPackage = "";

  VerifierCasts(ClassVisitor next) {
    super(Opcodes.ASM9, next);
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    ownPackage = packageOf(name);
    super.visit(version, access, name, signature, parent, interfaces);
  }

  private static String packageOf(String internalName) {
    return internalName.substring(0, internalName.lastIndexOf('/') + 1);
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

  private final class Casts extends MethodVisitor {
    private final String returnType;

    /** What was last constructed or taken from a field, and where that instruction ends. */
    private String knownType = "";

    private int knownAt = -1;

    Casts(MethodVisitor next, String returnType) {
      super(Opcodes.ASM9, next);
      this.returnType = returnType;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      if (name.equals("<init>")) {
        note(owner);
      }
    }

    /** A field's type from another package may be one that this class may not name. */
    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      String type = Type.getType(descriptor).getInternalName();
      boolean isOfOwnPackage = descriptor.startsWith("L") && packageOf(type).equals(ownPackage);
      if (isOfOwnPackage && opcode == Opcodes.PUTFIELD) {
        castTo(type);
      }
      super.visitFieldInsn(opcode, owner, name, descriptor);
      if (isOfOwnPackage) {
        note(type);
      }
    }

    /** A handler that throws again gets no cast, which may need memory when the heap is full. */
    @Override
    public void visitInsn(int opcode) {
      if (opcode == Opcodes.ARETURN || opcode == Opcodes.ATHROW) {
        castTo(opcode == Opcodes.ATHROW ? "java/lang/Throwable" : returnType);
      }
      super.visitInsn(opcode);
    }

    private void note(String type) {
      knownType = type;
      knownAt = offset();
    }

    private void castTo(String wanted) {
      if (offset() == knownAt && !wanted.equals(knownType)) {
        super.visitTypeInsn(Opcodes.CHECKCAST, wanted);
      }
    }

    private int offset() {
      Label here = new Label();
      super.visitLabel(here);
      return here.getOffset();
    }
  }
}
