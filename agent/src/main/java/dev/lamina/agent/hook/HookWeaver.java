package dev.lamina.agent.hook;

import dev.lamina.integrations.adapter.Hook;
import dev.lamina.runtime.internal.scan.ClassScan;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/** Rewrites the hooked methods of one class, and copies the rest. */
final class HookWeaver extends ClassVisitor {
  private final ClassReader reader;
  private final List<Hook> hooks;
  private final String idPrefix;
  private final boolean hasFields;

  /** Another agent may redefine a class with bytes that have been through here before. */
  private final Set<String> declaredFields = new HashSet<>();

  private HookWeaver(
      ClassReader reader,
      ClassWriter writer,
      List<Hook> hooks,
      String idPrefix,
      boolean hasFields) {
    super(Opcodes.ASM9, writer);
    this.reader = reader;
    this.hooks = hooks;
    this.idPrefix = idPrefix;
    this.hasFields = hasFields;
  }

  /**
   * The woven code names a hook by the prefix and the hook's own name.
   *
   * @param hasFields whether the class gets the static fields that make its calls cheaper
   */
  static byte[] weave(byte[] classFile, List<Hook> hooks, String idPrefix, boolean hasFields) {
    ClassReader reader = ClassScan.reader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new HookWeaver(reader, writer, hooks, idPrefix, hasFields), 0);
    return writer.toByteArray();
  }

  @Override
  public FieldVisitor visitField(
      int access, String name, String descriptor, String signature, Object value) {
    declaredFields.add(name);
    return super.visitField(access, name, descriptor, signature, value);
  }

  @Override
  public void visitEnd() {
    if (hasFields) {
      addField(HookedMethod.CALLS_FIELD, HookedMethod.CALLS);
      if (hasHotHook()) {
        addField(HookedMethod.CONSUMER_FIELD, HookedMethod.CONSUMER);
      }
    }
    super.visitEnd();
  }

  private boolean hasHotHook() {
    for (Hook hook : hooks) {
      if (hook.when() == Hook.When.HOT_ENTRY) {
        return true;
      }
    }
    return false;
  }

  private void addField(String name, String descriptor) {
    int access =
        Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE | Opcodes.ACC_SYNTHETIC;
    if (!declaredFields.contains(name)) {
      super.visitField(access, name, descriptor, null, null).visitEnd();
    }
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    for (Hook hook : hooks) {
      if (hook.method().startsWith(name) && (name + descriptor).startsWith(hook.method())) {
        method =
            new HookedMethod(
                method, hook, idPrefix + hook.name(), reader, access, descriptor, hasFields);
      }
    }
    return method;
  }
}
