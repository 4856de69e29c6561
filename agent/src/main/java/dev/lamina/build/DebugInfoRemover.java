package dev.lamina.build;

import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.TypePath;
import org.jspecify.annotations.Nullable;

/**
 * Takes the names of local variables and the nullness annotations out of a class, since the JVM
 * parses both at each start. Line numbers stay, for stack traces.
 */
final class DebugInfoRemover extends ClassVisitor {
  DebugInfoRemover(ClassVisitor next) {
    super(Opcodes.ASM9, next);
  }

  @Override
  public FieldVisitor visitField(
      int access, String name, String descriptor, String signature, Object value) {
    return new FieldVisitor(api, super.visitField(access, name, descriptor, signature, value)) {
      @Override
      public @Nullable AnnotationVisitor visitTypeAnnotation(
          int typeRef, TypePath path, String annotation, boolean isVisible) {
        return null;
      }
    };
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new MethodVisitor(
        api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
      @Override
      public @Nullable AnnotationVisitor visitTypeAnnotation(
          int typeRef, TypePath path, String annotation, boolean isVisible) {
        return null;
      }

      @Override
      public void visitLocalVariable(
          String variable, String type, String genericType, Label start, Label end, int slot) {}
    };
  }
}
