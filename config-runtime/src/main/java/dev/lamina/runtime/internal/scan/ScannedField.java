package dev.lamina.runtime.internal.scan;

import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.TypePath;
import org.jspecify.annotations.Nullable;

/** What a class file says about one field. */
public final class ScannedField extends FieldVisitor {
  /** Why a compile-time constant can't be injected, and what to do about it. */
  public static final String CONSTANT =
      "is a compile-time constant, which the compiler has copied into the code that reads it;"
          + " remove final, or the initializer";

  private final int access;
  private final String name;
  private final String descriptor;
  private final String genericType;
  private final boolean hasConstantValue;
  private @Nullable String key;
  private boolean reloads = true;
  private boolean isAnnotated;
  private boolean isByRule;
  private boolean isWritten;
  private boolean isNullable;

  ScannedField(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      boolean hasConstantValue) {
    super(Opcodes.ASM9);
    this.access = access;
    this.name = name;
    this.descriptor = descriptor;
    this.genericType = signature == null ? descriptor : signature;
    this.hasConstantValue = hasConstantValue;
  }

  @Override
  public @Nullable AnnotationVisitor visitAnnotation(String type, boolean visible) {
    if (!type.equals("Ldev/lamina/Setting;")) {
      isNullable |= type.equals("Lorg/jetbrains/annotations/Nullable;");
      note(type, visible);
      return null;
    }
    return new AnnotationVisitor(Opcodes.ASM9) {
      @Override
      public void visit(String attribute, Object value) {
        if (attribute.equals("value")) {
          key = (String) value;
          isByRule = false;
        } else if (attribute.equals("reload")) {
          reloads = (boolean) value;
        }
      }
    };
  }

  @Override
  public @Nullable AnnotationVisitor visitTypeAnnotation(
      int typeRef, TypePath path, String type, boolean visible) {
    note(type, visible);
    return null;
  }

  /** Reading annotations by reflection is slow the first time, and nullness means nothing here. */
  private void note(String annotation, boolean visible) {
    isAnnotated |= visible && !annotation.startsWith("Lorg/jspecify/");
  }

  void byRule(String ruleKey) {
    key = ruleKey;
    isByRule = true;
  }

  void written() {
    isWritten = true;
  }

  /**
   * Kotlin emits no write for an initial zero, false or null. It demands an initializer of all but
   * a {@code lateinit} property, which can be neither primitive nor nullable.
   */
  void declaredInKotlin() {
    isWritten |= isNullable || descriptor.length() == 1;
    // Its Kotlin type, such as a value class, is in the @kotlin.Metadata of its class.
    isAnnotated = true;
  }

  boolean isSetting() {
    return key != null;
  }

  public String name() {
    return name;
  }

  public String descriptor() {
    return descriptor;
  }

  public String key() {
    return key == null ? "" : key;
  }

  public boolean isStatic() {
    return (access & Opcodes.ACC_STATIC) != 0;
  }

  public boolean isVolatile() {
    return (access & Opcodes.ACC_VOLATILE) != 0;
  }

  private boolean isFinal() {
    return (access & Opcodes.ACC_FINAL) != 0;
  }

  /** Says whether its type names a class of the app, whose code binding would run. */
  public boolean hasAppType() {
    for (int at = 0; at < genericType.length(); at++) {
      if (genericType.charAt(at) == 'L') {
        if (!genericType.startsWith("Ljava/", at)
            && !genericType.startsWith("Ldev/lamina/Live<", at)
            && !genericType.startsWith("Ldev/lamina/ByteSize;", at)) {
          return true;
        }
        while (genericType.charAt(at) != ';' && genericType.charAt(at) != '<') {
          at++;
        }
      }
    }
    return false;
  }

  boolean mentions(String className) {
    return genericType.contains("L" + className + ";");
  }

  /** Says whether a value takes two slots on the stack. */
  public boolean isWide() {
    return descriptor.equals("J") || descriptor.equals("D");
  }

  /** Says whether woven code notes the app's own writes, so that they can be given back. */
  public boolean recordsWrites() {
    return isByRule && isLive();
  }

  public boolean isConstant() {
    return hasConstantValue && isFinal();
  }

  /** Says whether the field itself is written again on a change. A {@code Live<T>} never is. */
  public boolean isLive() {
    return reloads && !isFinal() && !descriptor.equals("Ldev/lamina/Live;");
  }

  /** Says whether the field has a default. One that a rule names is never required. */
  public boolean isAssigned() {
    return isWritten || hasConstantValue || isByRule;
  }

  /** Says whether it has annotations beside {@code @Setting}. */
  public boolean isAnnotated() {
    return isAnnotated;
  }

  /** Says whether it is a setting by a {@code Lamina:Inject} rule. */
  public boolean isByRule() {
    return isByRule;
  }
}
