package dev.lamina.agent.hook;

import dev.lamina.integrations.adapter.Hook;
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
  private final List<Hook> hooks;
  private final String idPrefix;

  private HookWeaver(ClassReader reader, ClassWriter writer, List<Hook> hooks, String idPrefix) {
    super(Opcodes.ASM9, writer);
    this.reader = reader;
    this.hooks = hooks;
    this.idPrefix = idPrefix;
  }

  /** The woven code names a hook by the prefix and the hook's own name. */
  static byte[] weave(byte[] classFile, List<Hook> hooks, String idPrefix) {
    ClassReader reader = ClassScan.reader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new HookWeaver(reader, writer, hooks, idPrefix), 0);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    for (Hook hook : hooks) {
      if (hook.method().startsWith(name) && (name + descriptor).startsWith(hook.method())) {
        return new HookedMethod(method, hook, idPrefix + hook.name(), reader, access, descriptor);
      }
    }
    return method;
  }
}
