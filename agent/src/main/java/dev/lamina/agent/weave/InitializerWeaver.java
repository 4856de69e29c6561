package dev.lamina.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.DCONST_0;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.DUP2;
import static net.bytebuddy.jar.asm.Opcodes.DUP2_X1;
import static net.bytebuddy.jar.asm.Opcodes.DUP_X2;
import static net.bytebuddy.jar.asm.Opcodes.FCONST_0;
import static net.bytebuddy.jar.asm.Opcodes.GETFIELD;
import static net.bytebuddy.jar.asm.Opcodes.GETSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_0;
import static net.bytebuddy.jar.asm.Opcodes.LCONST_0;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.POP2;
import static net.bytebuddy.jar.asm.Opcodes.PUTFIELD;
import static net.bytebuddy.jar.asm.Opcodes.PUTSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.RETURN;

import dev.lamina.runtime.internal.scan.InitializerVisitor;
import dev.lamina.runtime.internal.scan.ScannedField;
import net.bytebuddy.jar.asm.MethodVisitor;

/**
 * Rewrites one constructor or static initializer. It first fills the settings; then each {@code f =
 * x} of its own becomes {@code default = x; f = choose(x)}.
 */
final class InitializerWeaver extends InitializerVisitor {
  private static final int EXTRA_STACK = 8;

  private final MethodVisitor out;
  private final Hooks hooks;
  private final boolean isStatic;
  private final boolean delegates;

  /** Filling before super(…) would undo what a calling constructor wrote before this(…). */
  private final boolean fillsAfterSuper;

  private boolean isConstructed;

  /** How many writes of static fields that are no settings have been passed. */
  private int otherStatics;

  InitializerWeaver(
      MethodVisitor out,
      Hooks hooks,
      boolean isStatic,
      boolean delegates,
      boolean fillsAfterSuper) {
    super(out);
    this.out = out;
    this.hooks = hooks;
    this.isStatic = isStatic;
    this.delegates = delegates;
    this.fillsAfterSuper = fillsAfterSuper;
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (isStatic) {
      hooks.connect(out);
      fill();
      return;
    }
    hooks.connectIfEarly(out);
    if (!delegates) {
      hooks.noteVersion(out);
      if (!fillsAfterSuper) {
        fill();
      }
    }
  }

  /** Assigns each setting the value that it has anyway, which sends it through the hook. */
  private void fill() {
    for (ScannedField setting : hooks.settings) {
      if (setting.isStatic() != isStatic || setting.isConstant() || !isDue(setting)) {
        continue;
      }
      if (isStatic) {
        out.visitFieldInsn(GETSTATIC, hooks.owner, setting.name(), setting.descriptor());
      } else if (isConstructed) {
        out.visitVarInsn(ALOAD, 0);
        out.visitInsn(DUP);
        out.visitFieldInsn(GETFIELD, hooks.owner, setting.name(), setting.descriptor());
      } else {
        // Before super(…), a field may be written but not read.
        out.visitVarInsn(ALOAD, 0);
        out.visitInsn(zeroOf(setting.descriptor()));
      }
      if (isStatic && setting.isLive()) {
        keepDefault(setting);
      }
      assign(setting);
    }
  }

  private boolean isDue(ScannedField setting) {
    return !isStatic || otherStatics == (setting.hasAppType() ? hooks.leadingStatics : 0);
  }

  private static int zeroOf(String descriptor) {
    return switch (descriptor.charAt(0)) {
      case 'L', '[' -> ACONST_NULL;
      case 'J' -> LCONST_0;
      case 'D' -> DCONST_0;
      case 'F' -> FCONST_0;
      default -> ICONST_0;
    };
  }

  @Override
  protected void afterOwnConstructorCall(String owner) {
    if (isStatic) {
      return;
    }
    isConstructed = true;
    if (!delegates) {
      if (fillsAfterSuper) {
        fill();
      }
      hooks.track(out);
      hooks.catchUp(out);
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    boolean isOwnWrite = opcode == (isStatic ? PUTSTATIC : PUTFIELD) && owner.equals(hooks.owner);
    int slot = isOwnWrite ? hooks.slotOf(name) : -1;
    if (slot < 0) {
      super.visitFieldInsn(opcode, owner, name, descriptor);
      if (isOwnWrite && isStatic && ++otherStatics == hooks.leadingStatics) {
        fill();
      }
      return;
    }
    ScannedField setting = hooks.settings.get(slot);
    if (setting.isLive()) {
      keepDefault(setting);
    }
    assign(setting);
    if (isConstructed && setting.isLive()) {
      hooks.catchUp(out);
    }
  }

  /** Copies the value on the stack, and the object under it, into the field of the default. */
  private void keepDefault(ScannedField setting) {
    boolean isWide = setting.descriptor().equals("J") || setting.descriptor().equals("D");
    if (isStatic) {
      out.visitInsn(isWide ? DUP2 : DUP);
    } else if (isWide) {
      // No instruction copies three slots: o v -> v o -> o o v -> o v o v.
      for (int shuffle : new int[] {DUP2_X1, POP2, DUP_X2, DUP_X2, POP, DUP2_X1}) {
        out.visitInsn(shuffle);
      }
    } else {
      out.visitInsn(DUP2);
    }
    put(Hooks.DEFAULT + setting.name(), setting.descriptor());
  }

  private void assign(ScannedField setting) {
    hooks.choose(out, setting);
    put(setting.name(), setting.descriptor());
  }

  private void put(String name, String descriptor) {
    out.visitFieldInsn(isStatic ? PUTSTATIC : PUTFIELD, hooks.owner, name, descriptor);
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == RETURN && isStatic) {
      hooks.initialized(out);
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    super.visitMaxs(maxStack + EXTRA_STACK, maxLocals);
  }
}
