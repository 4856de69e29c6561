package dev.lamina.runtime.internal.scan;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** The settings of one class, and what its initializers do with them. */
public final class ClassScan extends ClassVisitor {
  private final Map<String, String> rules;
  private final List<ScannedField> fields = new ArrayList<>();
  private final Set<String> delegatingConstructors = new HashSet<>();
  private @Nullable CheckedFields checkedFields;
  private String className = "";
  private boolean isEnum;
  private boolean isKotlin;
  private @Nullable LeadingStatics staticInitializer;
  private boolean writesBeforeDelegating;

  private ClassScan(Map<String, String> rules) {
    super(Opcodes.ASM9);
    this.rules = rules;
  }

  /**
   * Scans a class file.
   *
   * @param rules field names and keys that count as settings without an annotation
   */
  public static ClassScan of(ClassReader reader, Map<String, String> rules) {
    ClassScan scan = new ClassScan(rules);
    reader.accept(scan, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    return scan;
  }

  /** Scans a loaded class, or returns null if its class file can't be had. */
  public static @Nullable ClassScan of(Class<?> type) {
    byte[] classFile = classFileOf(type);
    return classFile == null ? null : of(reader(classFile), Map.of());
  }

  public static byte @Nullable [] classFileOf(Class<?> type) {
    String resource = "/" + type.getName().replace('.', '/') + ".class";
    try (InputStream in = type.getResourceAsStream(resource)) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      return null;
    }
  }

  /**
   * Opens a class file of any version. ASM refuses one from a Java that is newer than itself, but
   * checks only at this point, and the parts that matter here have not changed in years.
   */
  public static ClassReader reader(byte[] classFile) {
    byte[] copy = classFile.clone();
    copy[7] = (byte) Opcodes.V17;
    ClassReader reader = new ClassReader(copy);
    copy[7] = classFile[7];
    return reader;
  }

  public List<ScannedField> settings() {
    List<ScannedField> settings = new ArrayList<>();
    for (ScannedField field : fields) {
      if (field.isSetting()) {
        settings.add(field);
      }
    }
    return settings;
  }

  public List<String> fieldNames() {
    List<String> names = new ArrayList<>();
    for (ScannedField field : fields) {
      names.add(field.name());
    }
    return names;
  }

  public boolean hasStaticInitializer() {
    return staticInitializer != null;
  }

  /** Returns the writes of other static fields that settings of the app's types may wait for. */
  public List<String> leadingStatics() {
    return staticInitializer == null ? List.of() : staticInitializer.names();
  }

  /**
   * Says whether another class of the app may run between one of those writes and the one before.
   */
  public boolean callsOthersBeforeStatic(int write) {
    return staticInitializer != null && staticInitializer.callsOthersBefore(write);
  }

  /** Returns what the methods do with the fields of rules, or null if there are no rules. */
  public @Nullable CheckedFields checkedFields() {
    return checkedFields;
  }

  /** Says whether the constructor with this descriptor calls {@code this(…)}. */
  public boolean delegates(String descriptor) {
    return delegatingConstructors.contains(descriptor);
  }

  /** Says whether a constructor assigns a setting before {@code this(…)}, as Java 25 allows. */
  public boolean writesBeforeDelegating() {
    return writesBeforeDelegating;
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    className = name;
    isEnum = (access & Opcodes.ACC_ENUM) != 0;
    checkedFields = rules.isEmpty() ? null : new CheckedFields(name, rules.keySet());
  }

  @Override
  public @Nullable AnnotationVisitor visitAnnotation(String type, boolean visible) {
    isKotlin |= type.equals("Lkotlin/Metadata;");
    return null;
  }

  @Override
  public void visitEnd() {
    if (isKotlin) {
      for (ScannedField field : fields) {
        field.declaredInKotlin();
      }
    }
  }

  @Override
  public FieldVisitor visitField(
      int access, String name, String descriptor, String signature, @Nullable Object constant) {
    ScannedField field = new ScannedField(access, name, descriptor, signature, constant != null);
    String key = rules.get(name);
    if (key != null) {
      field.byRule(key);
    }
    fields.add(field);
    return field;
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    if (name.equals("<clinit>")) {
      staticInitializer =
          new LeadingStatics(
              new Initializer(true, descriptor), className, fields, waitsForConstants());
      return staticInitializer;
    }
    if (name.equals("<init>")) {
      return new Initializer(false, descriptor);
    }
    return checkedFields == null ? null : checkedFields.visitorOf(name + descriptor);
  }

  /** An enum's setting of its own type can't be bound until the constants are made. */
  private boolean waitsForConstants() {
    for (ScannedField field : fields) {
      if (isEnum && field.isSetting() && field.mentions(className)) {
        return true;
      }
    }
    return false;
  }

  private final class Initializer extends InitializerVisitor {
    private final boolean isStatic;
    private final String descriptor;
    private boolean hasWritten;

    Initializer(boolean isStatic, String descriptor) {
      super(null);
      this.isStatic = isStatic;
      this.descriptor = descriptor;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String type) {
      if (opcode == (isStatic ? Opcodes.PUTSTATIC : Opcodes.PUTFIELD) && owner.equals(className)) {
        for (ScannedField field : fields) {
          if (field.name().equals(name) && field.isSetting()) {
            field.written();
            hasWritten = true;
          }
        }
      }
    }

    @Override
    protected void afterOwnConstructorCall(String owner) {
      if (owner.equals(className)) {
        delegatingConstructors.add(descriptor);
        writesBeforeDelegating |= hasWritten;
      }
    }
  }
}
