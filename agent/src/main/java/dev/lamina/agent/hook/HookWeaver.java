package dev.lamina.agent.hook;

import dev.lamina.integrations.adapter.Hook;
import dev.lamina.runtime.internal.scan.ClassScan;
import java.lang.reflect.Field;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Rewrites the hooked methods of one class, and copies the rest. */
final class HookWeaver extends ClassVisitor {
  private final ClassReader reader;
  private final List<Hook> hooks;
  private final String idPrefix;
  private final boolean hasConsumerField;

  private HookWeaver(
      ClassReader reader,
      ClassWriter writer,
      List<Hook> hooks,
      String idPrefix,
      boolean hasConsumerField) {
    super(Opcodes.ASM9, writer);
    this.reader = reader;
    this.hooks = hooks;
    this.idPrefix = idPrefix;
    this.hasConsumerField = hasConsumerField;
  }

  /**
   * The woven code names a hook by the prefix and the hook's own name.
   *
   * @param redefined the class, if it has been loaded already; its fields must then stay the same
   */
  static byte[] weave(
      byte[] classFile, List<Hook> hooks, String idPrefix, @Nullable Class<?> redefined) {
    boolean isHot = false;
    for (Hook hook : hooks) {
      isHot |= hook.when() == Hook.When.HOT_ENTRY;
    }
    boolean hasField = isHot && (redefined == null || hasConsumerField(redefined));
    ClassReader reader = ClassScan.reader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new HookWeaver(reader, writer, hooks, idPrefix, hasField), 0);
    return writer.toByteArray();
  }

  private static boolean hasConsumerField(Class<?> type) {
    try {
      Field unused = type.getDeclaredField(HookedMethod.CONSUMER_FIELD);
      return true;
    } catch (NoSuchFieldException loadedBeforeTheAgent) {
      return false;
    }
  }

  @Override
  public void visitEnd() {
    if (hasConsumerField) {
      int access =
          Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE | Opcodes.ACC_SYNTHETIC;
      super.visitField(access, HookedMethod.CONSUMER_FIELD, HookedMethod.CONSUMER, null, null)
          .visitEnd();
    }
    super.visitEnd();
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    for (Hook hook : hooks) {
      if (hook.method().startsWith(name) && (name + descriptor).startsWith(hook.method())) {
        method =
            new HookedMethod(
                method, hook, idPrefix + hook.name(), reader, access, descriptor, hasConsumerField);
      }
    }
    return method;
  }
}
