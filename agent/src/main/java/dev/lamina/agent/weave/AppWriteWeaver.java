package dev.lamina.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.GETFIELD;
import static net.bytebuddy.jar.asm.Opcodes.GETSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.POP2;

import dev.lamina.runtime.internal.scan.CheckedFields;
import dev.lamina.runtime.internal.scan.ScannedField;
import java.util.Set;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a method other than an initializer, so that it records what it does with the fields that
 * rules name. It adds only field accesses, and the method behaves as before.
 */
final class AppWriteWeaver extends MethodVisitor {
  private static final int EXTRA_STACK = 8;

  private final MethodVisitor out;
  private final Hooks hooks;
  private final CheckedFields checks;
  private final Set<String> checkedFields;

  AppWriteWeaver(MethodVisitor out, Hooks hooks, CheckedFields checks, String method) {
    super(Opcodes.ASM9, out);
    this.out = out;
    this.hooks = hooks;
    this.checks = checks;
    this.checkedFields = checks.checkedBy(method);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    ScannedField field =
        owner.equals(hooks.owner) ? recorded(checks.fieldOfGetter(name + descriptor)) : null;
    if (field != null && (field.isStatic() || opcode != Opcodes.INVOKESTATIC)) {
      beforeRead(field);
    }
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
  }

  private @Nullable ScannedField recorded(@Nullable String name) {
    int index = name == null ? -1 : hooks.indexOf(name);
    return index >= 0 && hooks.settings.get(index).recordsWrites()
        ? hooks.settings.get(index)
        : null;
  }

  /** For an instance field, the instance is on top of the stack. */
  private void beforeRead(ScannedField field) {
    if (checkedFields.contains(field.name())) {
      if (!field.isStatic()) {
        out.visitInsn(DUP);
      }
      hooks.changeState(out, field, Opcodes.IOR, WriteState.CHECKED);
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    ScannedField field = owner.equals(hooks.owner) ? recorded(name) : null;
    if (field == null) {
      super.visitFieldInsn(opcode, owner, name, descriptor);
    } else if (opcode == GETFIELD || opcode == GETSTATIC) {
      beforeRead(field);
      super.visitFieldInsn(opcode, owner, name, descriptor);
    } else {
      Hooks.copyOperandsOfWrite(out, field);
      super.visitFieldInsn(opcode, owner, name, descriptor);
      Hooks.copyOperandsOfWrite(out, field);
      super.visitFieldInsn(opcode, owner, Hooks.DEFAULT + name, descriptor);
      out.visitInsn(field.isWide() ? POP2 : POP);
      hooks.changeState(out, field, Opcodes.IOR, WriteState.CONFIRMED | WriteState.NEWER_THAN_KEY);
    }
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    super.visitMaxs(maxStack + EXTRA_STACK, maxLocals);
  }
}
