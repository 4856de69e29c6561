package dev.lamina.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.CHECKCAST;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.DUP2;
import static net.bytebuddy.jar.asm.Opcodes.DUP2_X1;
import static net.bytebuddy.jar.asm.Opcodes.DUP_X2;
import static net.bytebuddy.jar.asm.Opcodes.GETFIELD;
import static net.bytebuddy.jar.asm.Opcodes.GETSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_1;
import static net.bytebuddy.jar.asm.Opcodes.IFNONNULL;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEINTERFACE;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEVIRTUAL;
import static net.bytebuddy.jar.asm.Opcodes.NOP;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.POP2;
import static net.bytebuddy.jar.asm.Opcodes.PUTFIELD;
import static net.bytebuddy.jar.asm.Opcodes.PUTSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.SIPUSH;
import static net.bytebuddy.jar.asm.Opcodes.SWAP;

import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ScannedField;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/**
 * Emits one class's calls of its {@link WovenClassHooks}. They name JDK types only, so they link in
 * any loader. They are inline rather than in added methods, which a mocking library would
 * intercept.
 */
final class Hooks {
  static final String FIELD = "$lamina";
  static final String VERSION = "$lamina$version";
  static final String BATCH = "$lamina$batch";
  static final String DEFAULT = "$lamina$default$";
  static final String STATE = "$lamina$state$";
  static final String SERIAL_VERSION = "serialVersionUID";
  static final String OBJECT = "Ljava/lang/Object;";

  private static final String PRIMITIVES = "ZBCSIJFD";
  private static final String[] BOXES = {
    "Boolean", "Byte", "Character", "Short", "Integer", "Long", "Float", "Double"
  };
  private static final String[] NAMES = {
    "boolean", "byte", "char", "short", "int", "long", "float", "double"
  };

  final String owner;
  final List<ScannedField> settings;
  final boolean isInterface;
  final boolean hasInstanceSettings;
  final boolean tracksInstances;
  final int leadingStatics;
  final boolean recordsWrites;

  /** A new static initializer, or a volatile flag, would change the default serialVersionUID. */
  final boolean pinsSerialVersion;

  private final String description;
  private final boolean hasFrames;

  Hooks(ClassReader reader, ClassScan scan, List<ScannedField> settings) {
    this.owner = reader.getClassName();
    this.settings = settings;
    this.isInterface = (reader.getAccess() & Opcodes.ACC_INTERFACE) != 0;
    boolean anyWaits = false;
    boolean anyRecords = false;
    for (ScannedField setting : settings) {
      anyWaits |= setting.isStatic() && setting.hasAppType();
      anyRecords |= setting.recordsWrites();
    }
    List<String> leading = anyWaits ? scan.leadingStatics() : List.of();
    this.leadingStatics = leading.size();
    this.recordsWrites = anyRecords;
    this.description = Description.encode(settings, !scan.hasStaticInitializer(), leading);
    this.hasFrames = reader.readUnsignedShort(6) >= Opcodes.V1_6;
    boolean anyInstance = false;
    boolean anyLiveInstance = false;
    for (ScannedField setting : settings) {
      anyInstance |= !setting.isStatic();
      anyLiveInstance |= !setting.isStatic() && setting.isLive();
    }
    this.hasInstanceSettings = anyInstance;
    this.tracksInstances = anyLiveInstance;
    String parent = reader.getSuperName();
    this.pinsSerialVersion =
        !isInterface
            && (reader.getInterfaces().length > 0 || !parent.equals("java/lang/Object"))
            && !parent.equals("java/lang/Record")
            && !parent.equals("java/lang/Enum")
            && !scan.fieldNames().contains(SERIAL_VERSION);
  }

  int indexOf(String field) {
    for (int index = 0; index < settings.size(); index++) {
      if (settings.get(index).name().equals(field)) {
        return index;
      }
    }
    return -1;
  }

  /** Gets the hooks from the bridge. This is where a class that can't be bound fails. */
  void connect(MethodVisitor out) {
    if (!isInterface) {
      lookUp(out);
      out.visitFieldInsn(PUTSTATIC, owner, FIELD, OBJECT);
    }
    if (pinsSerialVersion) {
      load(out);
      call(out, "LongSupplier", "getAsLong", "()J");
      out.visitFieldInsn(PUTSTATIC, owner, SERIAL_VERSION, "J");
    }
  }

  /** A superclass's static initializer can create an instance before the class's own has run. */
  void connectIfEarly(MethodVisitor out) {
    Label connected = new Label();
    load(out);
    out.visitJumpInsn(IFNONNULL, connected);
    lookUp(out);
    out.visitFieldInsn(PUTSTATIC, owner, FIELD, OBJECT);
    out.visitLabel(connected);
    if (hasFrames) {
      out.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    }
    // The constructor's own first instruction may have a frame, and two can't share an offset.
    out.visitInsn(NOP);
  }

  private void lookUp(MethodVisitor out) {
    lookUp(out, owner, description);
  }

  static void lookUp(MethodVisitor out, String owner, String description) {
    String text = "Ljava/lang/String;";
    String loader = "Ljava/lang/ClassLoader;";
    String type = "Ljava/lang/Class;";
    String field = "java/lang/reflect/Field";
    out.visitLdcInsn("dev.lamina.boot.Bridge");
    out.visitInsn(ICONST_1);
    invoke(out, INVOKESTATIC, "java/lang/ClassLoader", "getSystemClassLoader", "()" + loader);
    invoke(out, INVOKESTATIC, "java/lang/Class", "forName", "(" + text + "Z" + loader + ")" + type);
    out.visitLdcInsn("fields");
    invoke(out, INVOKEVIRTUAL, "java/lang/Class", "getField", "(" + text + ")L" + field + ";");
    out.visitInsn(ACONST_NULL);
    invoke(out, INVOKEVIRTUAL, field, "get", "(" + OBJECT + ")" + OBJECT);
    // By name, since a class file from before Java 5 can't hold a class literal.
    out.visitLdcInsn(owner.replace('/', '.'));
    invoke(out, INVOKESTATIC, "java/lang/Class", "forName", "(" + text + ")" + type);
    out.visitLdcInsn(description);
    call(out, "BiFunction", "apply", "(" + OBJECT + OBJECT + ")" + OBJECT);
  }

  /** An interface can have no private field to keep them in. */
  private void load(MethodVisitor out) {
    if (isInterface) {
      lookUp(out);
    } else {
      out.visitFieldInsn(GETSTATIC, owner, FIELD, OBJECT);
    }
  }

  /** Replaces the value on the stack with the configured one, if there is one. */
  void choose(MethodVisitor out, ScannedField setting) {
    String descriptor = setting.descriptor();
    int primitive = PRIMITIVES.indexOf(descriptor.charAt(0));
    if (primitive >= 0) {
      box(out, primitive);
    }
    load(out);
    out.visitInsn(SWAP);
    out.visitIntInsn(SIPUSH, settings.indexOf(setting));
    box(out, PRIMITIVES.indexOf('I'));
    call(out, "BiFunction", "apply", "(" + OBJECT + OBJECT + ")" + OBJECT);
    if (primitive >= 0) {
      String box = "java/lang/" + BOXES[primitive];
      out.visitTypeInsn(CHECKCAST, box);
      invoke(out, INVOKEVIRTUAL, box, NAMES[primitive] + "Value", "()" + descriptor);
    } else {
      boolean isArray = descriptor.startsWith("[");
      out.visitTypeInsn(
          CHECKCAST, isArray ? descriptor : descriptor.substring(1, descriptor.length() - 1));
    }
  }

  private static void box(MethodVisitor out, int primitive) {
    String box = "java/lang/" + BOXES[primitive];
    invoke(
        out, INVOKESTATIC, box, "valueOf", "(" + PRIMITIVES.charAt(primitive) + ")L" + box + ";");
  }

  void noteVersion(MethodVisitor out) {
    if (tracksInstances) {
      out.visitVarInsn(ALOAD, 0);
      load(out);
      call(out, "IntSupplier", "getAsInt", "()I");
      out.visitFieldInsn(PUTFIELD, owner, VERSION, "I");
    }
  }

  void track(MethodVisitor out) {
    if (tracksInstances) {
      load(out);
      out.visitVarInsn(ALOAD, 0);
      call(out, "Consumer", "accept", "(" + OBJECT + ")V");
    }
  }

  void catchUp(MethodVisitor out) {
    if (tracksInstances) {
      load(out);
      out.visitVarInsn(ALOAD, 0);
      out.visitVarInsn(ALOAD, 0);
      out.visitFieldInsn(GETFIELD, owner, VERSION, "I");
      call(out, "ObjIntConsumer", "accept", "(" + OBJECT + "I)V");
    }
  }

  void initialized(MethodVisitor out) {
    load(out);
    out.visitMethodInsn(INVOKEINTERFACE, "java/lang/Runnable", "run", "()V", true);
  }

  void beforeCallOfOtherClass(MethodVisitor out, int staticsAssigned) {
    load(out);
    out.visitIntInsn(SIPUSH, staticsAssigned);
    call(out, "IntConsumer", "accept", "(I)V");
  }

  /** Appends a handler for whatever the static initializer throws after the given place. */
  void catchFailure(MethodVisitor out, Label start) {
    Label handler = new Label();
    // It is added last, so that the initializer's own handlers come first.
    out.visitTryCatchBlock(start, handler, handler, null);
    out.visitLabel(handler);
    if (hasFrames) {
      out.visitFrame(Opcodes.F_FULL, 0, null, 1, new Object[] {"java/lang/Throwable"});
    }
    load(out);
    out.visitMethodInsn(INVOKEINTERFACE, "java/lang/AutoCloseable", "close", "()V", true);
    out.visitInsn(Opcodes.ATHROW);
  }

  /** Sets or clears bits of a field's {@link WriteState}. It takes the instance off the stack. */
  void changeState(MethodVisitor out, ScannedField field, int operation, int bits) {
    String name = STATE + field.name();
    if (!field.isStatic()) {
      out.visitInsn(DUP);
    }
    out.visitFieldInsn(field.isStatic() ? GETSTATIC : GETFIELD, owner, name, "I");
    out.visitIntInsn(SIPUSH, bits);
    out.visitInsn(operation);
    out.visitFieldInsn(field.isStatic() ? PUTSTATIC : PUTFIELD, owner, name, "I");
  }

  /** Copies the value on the stack, and for an instance field the object under it. */
  static void copyOperandsOfWrite(MethodVisitor out, ScannedField field) {
    if (field.isStatic()) {
      out.visitInsn(field.isWide() ? DUP2 : DUP);
    } else if (field.isWide()) {
      // No instruction copies three slots: o v -> v o -> o o v -> o v o v.
      for (int shuffle : new int[] {DUP2_X1, POP2, DUP_X2, DUP_X2, POP, DUP2_X1}) {
        out.visitInsn(shuffle);
      }
    } else {
      out.visitInsn(DUP2);
    }
  }

  private static void call(MethodVisitor out, String function, String name, String descriptor) {
    out.visitMethodInsn(INVOKEINTERFACE, "java/util/function/" + function, name, descriptor, true);
  }

  private static void invoke(
      MethodVisitor out, int opcode, String type, String name, String descriptor) {
    out.visitMethodInsn(opcode, type, name, descriptor, false);
  }
}
