package dev.lamina.agent.hook;

import static net.bytebuddy.jar.asm.Opcodes.AASTORE;
import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.ANEWARRAY;
import static net.bytebuddy.jar.asm.Opcodes.ARETURN;
import static net.bytebuddy.jar.asm.Opcodes.ASTORE;
import static net.bytebuddy.jar.asm.Opcodes.BIPUSH;
import static net.bytebuddy.jar.asm.Opcodes.CHECKCAST;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.GOTO;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_1;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEINTERFACE;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEVIRTUAL;
import static net.bytebuddy.jar.asm.Opcodes.NOP;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.RETURN;

import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.HookCall;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/**
 * Adds one call of {@code Bridge.frameworks} to a method. It passes the hook's id, and the array
 * that {@link HookCall} reads. The code names JDK types only, so it links in any loader, and it
 * catches everything.
 */
final class HookedMethod extends MethodVisitor {
  private static final String OBJECT = "Ljava/lang/Object;";
  private static final String TEXT = "Ljava/lang/String;";
  private static final Object[] THROWN = {"java/lang/Throwable"};
  private static final int STACK = 6;
  static final String CALLS_FIELD = "$laminaCalls";
  static final String CALLS = "Ljava/util/function/BiFunction;";
  static final String CONSUMER_FIELD = "$laminaConsumer";
  static final String CONSUMER = "Ljava/util/function/Consumer;";

  private final Hook hook;
  private final String id;
  private final String owner;
  private final boolean isStatic;
  private final boolean isAtExit;
  private final boolean hasFields;
  private final boolean keepsConsumer;
  private final boolean hasClassLiterals;
  private final boolean hasFrames;
  private final Type result;
  private final Label exit = new Label();

  /** The types of the local variables that the call passes. */
  private final List<String> locals = new ArrayList<>();

  HookedMethod(
      MethodVisitor out,
      Hook hook,
      String id,
      ClassReader reader,
      int access,
      String descriptor,
      boolean hasFields) {
    super(Opcodes.ASM9, out);
    this.hasFields = hasFields;
    this.keepsConsumer = hasFields && hook.when() == Hook.When.HOT_ENTRY;
    this.hook = hook;
    this.id = id;
    this.owner = reader.getClassName();
    this.isStatic = (access & Opcodes.ACC_STATIC) != 0;
    this.isAtExit = hook.when() == Hook.When.EXIT;
    this.hasClassLiterals = reader.readUnsignedShort(6) >= Opcodes.V1_5;
    this.hasFrames = reader.readUnsignedShort(6) >= Opcodes.V1_6;
    this.result = Type.getReturnType(descriptor);
    if (isAtExit && result.getSort() != Type.VOID && result.getSort() < Type.ARRAY) {
      throw new IllegalArgumentException(hook.method() + " returns a primitive value");
    }
    if (!isStatic) {
      locals.add(owner);
    }
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      if (argument.getSort() < Type.ARRAY) {
        break;
      }
      locals.add(argument.getInternalName());
    }
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (!isAtExit) {
      guardedCall();
      // The method's own first instruction may have a frame, and two can't share an offset.
      super.visitInsn(NOP);
    }
  }

  @Override
  public void visitInsn(int opcode) {
    if (isAtExit && opcode == returnOpcode()) {
      super.visitJumpInsn(GOTO, exit);
    } else {
      super.visitInsn(opcode);
    }
  }

  private int returnOpcode() {
    return result.getSort() == Type.VOID ? RETURN : ARETURN;
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    if (isAtExit) {
      appendExit();
    }
    super.visitMaxs(Math.max(maxStack, STACK), Math.max(maxLocals, locals.size()));
  }

  /** All returns jump here, behind the method's own code and outside its exception handlers. */
  private void appendExit() {
    boolean hasResult = returnOpcode() == ARETURN;
    super.visitLabel(exit);
    frame(
        Opcodes.F_FULL,
        locals.toArray(),
        hasResult ? new Object[] {result.getInternalName()} : new Object[0]);
    if (hasResult) {
      super.visitVarInsn(ASTORE, locals.size());
      locals.add(result.getInternalName());
    }
    guardedCall();
    if (hasResult) {
      super.visitVarInsn(ALOAD, locals.size() - 1);
    }
    super.visitInsn(returnOpcode());
  }

  private void guardedCall() {
    Label start = new Label();
    Label end = new Label();
    Label failed = new Label();
    Label done = new Label();
    super.visitTryCatchBlock(start, end, failed, "java/lang/Throwable");
    super.visitLabel(start);
    if (keepsConsumer) {
      callConsumerIfKept(done);
    }
    call();
    if (keepsConsumer) {
      super.visitTypeInsn(CHECKCAST, "java/util/function/Consumer");
      super.visitFieldInsn(Opcodes.PUTSTATIC, owner, CONSUMER_FIELD, CONSUMER);
    } else if (hook.when() == Hook.When.FILTER) {
      super.visitTypeInsn(CHECKCAST, locals.get(locals.size() - 1));
      super.visitVarInsn(ASTORE, locals.size() - 1);
    } else if (hook.answerCode() != null) {
      hook.answerCode().emit(mv);
    } else {
      super.visitInsn(POP);
    }
    super.visitLabel(end);
    super.visitJumpInsn(GOTO, done);
    super.visitLabel(failed);
    frameOfLocals(THROWN);
    super.visitInsn(POP);
    super.visitLabel(done);
    frame(Opcodes.F_SAME, new Object[0], new Object[0]);
  }

  private void callConsumerIfKept(Label done) {
    Label first = new Label();
    super.visitFieldInsn(Opcodes.GETSTATIC, owner, CONSUMER_FIELD, CONSUMER);
    super.visitJumpInsn(Opcodes.IFNULL, first);
    super.visitFieldInsn(Opcodes.GETSTATIC, owner, CONSUMER_FIELD, CONSUMER);
    super.visitVarInsn(ALOAD, isStatic ? 0 : 1);
    invoke(INVOKEINTERFACE, "java/util/function/Consumer", "accept", "(" + OBJECT + ")V");
    super.visitJumpInsn(GOTO, done);
    super.visitLabel(first);
    frame(Opcodes.F_SAME, new Object[0], new Object[0]);
  }

  /** At the entry the frames must be relative, since the method's own build on them. */
  private void frameOfLocals(Object[] stack) {
    if (isAtExit) {
      frame(Opcodes.F_FULL, locals.toArray(), stack);
    } else {
      frame(stack.length == 0 ? Opcodes.F_SAME : Opcodes.F_SAME1, new Object[0], stack);
    }
  }

  private void frame(int kind, Object[] variables, Object[] stack) {
    if (hasFrames) {
      super.visitFrame(kind, variables.length, variables, stack.length, stack);
    }
  }

  private void call() {
    if (hasFields) {
      pushKeptCalls();
    } else {
      pushCallsOfBridge();
    }
    super.visitLdcInsn(id);
    pushValues();
    invoke(
        INVOKEINTERFACE,
        "java/util/function/BiFunction",
        "apply",
        "(" + OBJECT + OBJECT + ")" + OBJECT);
  }

  /** Reflection costs more than the rest of a call, and a start makes hundreds of them. */
  private void pushKeptCalls() {
    Label kept = new Label();
    super.visitFieldInsn(Opcodes.GETSTATIC, owner, CALLS_FIELD, CALLS);
    super.visitJumpInsn(Opcodes.IFNONNULL, kept);
    pushCallsOfBridge();
    super.visitFieldInsn(Opcodes.PUTSTATIC, owner, CALLS_FIELD, CALLS);
    super.visitLabel(kept);
    frameOfLocals(new Object[0]);
    super.visitFieldInsn(Opcodes.GETSTATIC, owner, CALLS_FIELD, CALLS);
  }

  private void pushCallsOfBridge() {
    String loader = "Ljava/lang/ClassLoader;";
    String field = "java/lang/reflect/Field";
    super.visitLdcInsn("dev.lamina.boot.Bridge");
    super.visitInsn(ICONST_1);
    invoke(INVOKESTATIC, "java/lang/ClassLoader", "getSystemClassLoader", "()" + loader);
    invoke(
        INVOKESTATIC,
        "java/lang/Class",
        "forName",
        "(" + TEXT + "Z" + loader + ")Ljava/lang/Class;");
    super.visitLdcInsn("frameworks");
    invoke(INVOKEVIRTUAL, "java/lang/Class", "getField", "(" + TEXT + ")L" + field + ";");
    super.visitInsn(ACONST_NULL);
    invoke(INVOKEVIRTUAL, field, "get", "(" + OBJECT + ")" + OBJECT);
  }

  private void pushValues() {
    int firstArgument = isStatic ? 0 : 1;
    boolean hasResult = isAtExit && returnOpcode() == ARETURN;
    int arguments = locals.size() - firstArgument - (hasResult ? 1 : 0);
    super.visitIntInsn(BIPUSH, HookCall.FIRST_ARGUMENT + arguments);
    super.visitTypeInsn(ANEWARRAY, "java/lang/Object");
    super.visitInsn(DUP);
    super.visitIntInsn(BIPUSH, HookCall.HOOKED_CLASS);
    if (hasClassLiterals) {
      super.visitLdcInsn(Type.getObjectType(owner));
    } else {
      super.visitLdcInsn(owner.replace('/', '.'));
      invoke(INVOKESTATIC, "java/lang/Class", "forName", "(" + TEXT + ")Ljava/lang/Class;");
    }
    super.visitInsn(AASTORE);
    if (!isStatic) {
      storeInArray(HookCall.SELF, 0);
    }
    if (hasResult) {
      storeInArray(HookCall.RESULT, locals.size() - 1);
    }
    for (int argument = 0; argument < arguments; argument++) {
      storeInArray(HookCall.FIRST_ARGUMENT + argument, firstArgument + argument);
    }
  }

  private void storeInArray(int index, int slot) {
    super.visitInsn(DUP);
    super.visitIntInsn(BIPUSH, index);
    super.visitVarInsn(ALOAD, slot);
    super.visitInsn(AASTORE);
  }

  private void invoke(int opcode, String type, String name, String descriptor) {
    super.visitMethodInsn(opcode, type, name, descriptor, opcode == INVOKEINTERFACE);
  }
}
