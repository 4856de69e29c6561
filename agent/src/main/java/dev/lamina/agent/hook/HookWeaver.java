package dev.lamina.agent.hook;

import dev.lamina.runtime.internal.scan.ClassScan;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/** Rewrites the hooked methods of one class, and copies the rest. */
final class HookWeaver extends ClassVisitor {
  private final ClassReader reader;
  private final List<HookPoint> points;

  private HookWeaver(ClassReader reader, ClassWriter writer, List<HookPoint> points) {
    super(Opcodes.ASM9, writer);
    this.reader = reader;
    this.points = points;
  }

  static byte[] weave(byte[] classFile, List<HookPoint> points) {
    ClassReader reader = ClassScan.reader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new HookWeaver(reader, writer, points), 0);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    for (HookPoint point : points) {
      if (point.method.startsWith(name) && (name + descriptor).startsWith(point.method)) {
        return new HookedMethod(method, point, reader, access, descriptor);
      }
    }
    return method;
  }
}
