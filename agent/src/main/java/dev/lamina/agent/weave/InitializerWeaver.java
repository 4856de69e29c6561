package dev.lamina.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.DCONST_0;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.FCONST_0;
import static net.bytebuddy.jar.asm.Opcodes.GETFIELD;
import static net.bytebuddy.jar.asm.Opcodes.GETSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_0;
import static net.bytebuddy.jar.asm.Opcodes.LCONST_0;
import static net.bytebuddy.jar.asm.Opcodes.PUTFIELD;
import static net.bytebuddy.jar.asm.Opcodes.PUTSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.RETURN;

import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.InitializerVisitor;
import dev.lamina.runtime.internal.scan.ScannedField;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites one constructor or static initializer. It first fills the settings; then each {@code f =
 * x} of its own becomes {@code default = x; f = choose(x)}.
 */
final class InitializerWeaver extends InitializerVisitor {
  private static final int EXTRA_STACK = 8;

  private final MethodVisitor out;
  private final Hooks hooks;
  private final ClassScan scan;
  private final boolean isStatic;
  private final boolean delegates;

  /** Filling before super(…) would undo what a calling constructor wrote before this(…). */
  private final boolean fillsAfterSuper;

  private boolean isConstructed;

  /** How many writes of static fields that are no settings have been passed. */
  private int otherStatics;

  private final Label connected = new Label();

  /** Takes the descriptor of a constructor, or null for the static initializer. */
  InitializerWeaver(MethodVisitor out, Hooks hooks, ClassScan scan, @Nullable String constructor) {
    super(out);
    this.out = out;
    this.hooks = hooks;
    this.scan = scan;
    this.isStatic = constructor == null;
    this.delegates = constructor != null && scan.delegates(constructor);
    this.fillsAfterSuper = constructor != null && scan.writesBeforeDelegating();
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (isStatic) {
      hooks.connect(out);
      out.visitLabel(connected);
      fill(false);
      afterOtherStatic();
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

  /** Settings of the app's types are due after the leading statics, or earlier if they can be. */
  private void afterOtherStatic() {
    if (otherStatics == hooks.leadingStatics) {
      fill(true);
    } else if (otherStatics < hooks.leadingStatics && scan.callsOthersBeforeStatic(otherStatics)) {
      hooks.beforeCallOfOtherClass(out, otherStatics);
    }
  }

  /** The code of the app's types may read the other settings, so those come first. */
  private void fill() {
    fill(false);
    fill(true);
  }

  /** Assigns settings the values that they have anyway, which sends them through the hook. */
  private void fill(boolean ofAppTypes) {
    for (ScannedField setting : hooks.settings) {
      if (setting.isStatic() != isStatic
          || setting.isConstant()
          || setting.hasAppType() != ofAppTypes) {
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
      // One of an app's type may hold the configured value already, which is not its default.
      if (isStatic && setting.isLive() && !ofAppTypes) {
        keepDefault(setting);
      }
      assign(setting);
    }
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
    changeStates(Opcodes.IOR, WriteState.CONSTRUCTING);
    if (!delegates) {
      if (fillsAfterSuper) {
        fill();
      }
      hooks.track(out);
      hooks.catchUp(out);
    }
  }

  private void changeStates(int operation, int bits) {
    for (ScannedField setting : hooks.settings) {
      if (setting.recordsWrites() && !setting.isStatic()) {
        out.visitVarInsn(ALOAD, 0);
        hooks.changeState(out, setting, operation, bits);
      }
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    boolean isOwnWrite = opcode == (isStatic ? PUTSTATIC : PUTFIELD) && owner.equals(hooks.owner);
    int index = isOwnWrite ? hooks.indexOf(name) : -1;
    if (index < 0) {
      super.visitFieldInsn(opcode, owner, name, descriptor);
      if (isOwnWrite && isStatic) {
        otherStatics++;
        afterOtherStatic();
      }
      return;
    }
    ScannedField setting = hooks.settings.get(index);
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
    Hooks.copyOperandsOfWrite(out, setting);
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
    } else if (opcode == RETURN) {
      changeStates(Opcodes.IAND, ~WriteState.CONSTRUCTING);
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    if (isStatic) {
      hooks.catchFailure(out, connected);
    }
    super.visitMaxs(maxStack + EXTRA_STACK, maxLocals);
  }
}
