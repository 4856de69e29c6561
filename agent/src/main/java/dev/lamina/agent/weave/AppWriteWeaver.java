package dev.lamina.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.GETFIELD;
import static net.bytebuddy.jar.asm.Opcodes.GETSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.POP2;

import dev.lamina.runtime.internal.scan.ScannedField;
import java.util.Set;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/**
 * Rewrites a method other than an initializer, so that it records what it does with the fields that
 * rules name. It adds only field accesses, and the method behaves as before.
 */
final class AppWriteWeaver extends MethodVisitor {
  private static final int EXTRA_STACK = 8;

  private final MethodVisitor out;
  private final Hooks hooks;
  private final Set<String> checkedFields;

  private AppWriteWeaver(MethodVisitor out, Hooks hooks, Set<String> checkedFields) {
    super(Opcodes.ASM9, out);
    this.out = out;
    this.hooks = hooks;
    this.checkedFields = checkedFields;
  }

  /** Takes the fields that the method both reads and assigns. */
  static MethodVisitor of(MethodVisitor out, Hooks hooks, Set<String> checkedFields) {
    return new AppWriteWeaver(out, hooks, checkedFields);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    int index = owner.equals(hooks.owner) ? hooks.indexOf(name) : -1;
    ScannedField field = index < 0 ? null : hooks.settings.get(index);
    if (field == null || !field.recordsWrites()) {
      super.visitFieldInsn(opcode, owner, name, descriptor);
    } else if (opcode == GETFIELD || opcode == GETSTATIC) {
      if (checkedFields.contains(name)) {
        if (!field.isStatic()) {
          out.visitInsn(DUP);
        }
        hooks.changeState(out, field, Opcodes.IOR, WriteState.CHECKED);
      }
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
