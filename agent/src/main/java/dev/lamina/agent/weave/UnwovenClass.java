package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.watch.StackTraces;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassTooLargeException;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodTooLargeException;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Makes a class that could not be woven fail to initialize, like one whose settings can't be bound.
 * Left as it is, it would run on its defaults.
 */
final class UnwovenClass extends ClassVisitor {
  private final String owner;
  private final String reason;

  private UnwovenClass(ClassWriter writer, String owner, String reason) {
    super(Opcodes.ASM9, writer);
    this.owner = owner;
    this.reason = reason;
  }

  /** Returns cause and remedy of a failure to weave. */
  static String reason(Throwable thrown) {
    boolean isTooLarge =
        thrown instanceof MethodTooLargeException
            || thrown instanceof ClassTooLargeException
            || (thrown instanceof IllegalArgumentException
                && String.valueOf(thrown.getMessage()).contains("too large"));
    return isTooLarge
        ? "would be larger than the JVM allows once its settings are woven in; group them in"
            + " records, or split the class"
        : "could not be woven; please report " + StackTraces.describe(thrown);
  }

  static byte[] failingWith(byte[] classFile, String reason) {
    ClassReader reader = ClassScan.reader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new UnwovenClass(writer, reader.getClassName(), reason), 0);
    return writer.toByteArray();
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return name.equals("<clinit>")
        ? null
        : super.visitMethod(access, name, descriptor, signature, exceptions);
  }

  @Override
  public void visitEnd() {
    MethodVisitor out = super.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    out.visitCode();
    Hooks.lookUp(out, owner, Description.FAILURE + reason);
    out.visitInsn(Opcodes.RETURN);
    out.visitMaxs(3, 0);
    out.visitEnd();
    super.visitEnd();
  }
}
