package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.scan.CheckedFields;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Nearest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites one class: live fields become volatile, and the initializers call the hooks. It uses
 * Byte Buddy's ASM layer, because its higher layers add most of a second to a start.
 */
final class FieldWeaver extends ClassVisitor {
  private static final int HIDDEN = Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC;

  private final ClassScan scan;
  private final Hooks hooks;

  private FieldWeaver(ClassWriter writer, ClassScan scan, Hooks hooks) {
    super(Opcodes.ASM9, writer);
    this.scan = scan;
    this.hooks = hooks;
  }

  /** Returns the new class file, or null if there is nothing to do. */
  static byte @Nullable [] weave(byte[] classFile, Map<String, String> rules, Engine engine) {
    ClassReader reader = ClassScan.reader(classFile);
    ClassScan scan = ClassScan.of(reader, rules);
    String className = reader.getClassName().replace('/', '.');
    List<ScannedField> settings = injectable(className, scan, rules, engine);
    if (settings.isEmpty() || scan.fieldNames().contains(Hooks.FIELD)) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new FieldWeaver(writer, scan, new Hooks(reader, scan, settings)), 0);
    engine.log().detail("wove " + className);
    return writer.toByteArray();
  }

  /** A bad rule is reported and skipped, since the class belongs to someone else. */
  private static List<ScannedField> injectable(
      String className, ClassScan scan, Map<String, String> rules, Engine engine) {
    for (String field : rules.keySet()) {
      if (!scan.fieldNames().contains(field)) {
        String remedy = Nearest.remedy(field, scan.fieldNames(), "name the class that declares it");
        String message = className + " has no field " + field + "; " + remedy;
        engine.report(Fault.error("", InjectRules.KEY, message));
      }
    }
    List<ScannedField> settings = new ArrayList<>();
    for (ScannedField setting : scan.settings()) {
      if (setting.isByRule() && setting.isConstant()) {
        String message = className + "#" + setting.name() + " " + ScannedField.CONSTANT;
        engine.report(Fault.error("", InjectRules.KEY, message));
      } else {
        settings.add(setting);
      }
    }
    return settings;
  }

  @Override
  public FieldVisitor visitField(
      int access, String name, String descriptor, String signature, Object constant) {
    int index = hooks.indexOf(name);
    boolean isLive = index >= 0 && hooks.settings.get(index).isLive();
    return super.visitField(
        isLive ? access | Opcodes.ACC_VOLATILE : access, name, descriptor, signature, constant);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (name.equals("<clinit>")) {
      return new InitializerWeaver(method, hooks, scan, null);
    } else if (name.equals("<init>") && hooks.hasInstanceSettings) {
      return new InitializerWeaver(method, hooks, scan, descriptor);
    }
    CheckedFields checks = scan.checkedFields();
    return hooks.recordsWrites && checks != null
        ? new AppWriteWeaver(method, hooks, checks, name + descriptor)
        : method;
  }

  /** Private static and private transient fields don't count in serialization. */
  @Override
  public void visitEnd() {
    if (!hooks.isInterface) {
      addField(Opcodes.ACC_STATIC, Hooks.FIELD, Hooks.OBJECT);
    }
    if (hooks.pinsSerialVersion) {
      addField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, Hooks.SERIAL_VERSION, "J");
    }
    if (hooks.tracksInstances) {
      addField(Opcodes.ACC_TRANSIENT, Hooks.VERSION, "I");
      addField(Opcodes.ACC_TRANSIENT, Hooks.BATCH, Hooks.OBJECT);
    }
    for (ScannedField setting : hooks.settings) {
      if (setting.isLive()) {
        int access = setting.isStatic() ? Opcodes.ACC_STATIC : Opcodes.ACC_TRANSIENT;
        addField(access, Hooks.DEFAULT + setting.name(), setting.descriptor());
        if (setting.recordsWrites()) {
          addField(access, Hooks.STATE + setting.name(), "I");
        }
      }
    }
    if (!scan.hasStaticInitializer()) {
      addStaticInitializer();
    }
    super.visitEnd();
  }

  private void addField(int access, String name, String descriptor) {
    super.visitField(HIDDEN | access, name, descriptor, null, null).visitEnd();
  }

  private void addStaticInitializer() {
    MethodVisitor empty = super.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    MethodVisitor method = new InitializerWeaver(empty, hooks, scan, null);
    method.visitCode();
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
    method.visitEnd();
  }
}
