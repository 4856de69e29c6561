package dev.lamina.runtime.internal.scan;

import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Reads the annotations of those fields of a class file that have none but Lamina's common ones.
 */
final class AnnotationScan extends ClassVisitor {
  private final Map<String, Map<String, String>> fields = new HashMap<>();

  private AnnotationScan() {
    super(Opcodes.ASM9);
  }

  static void addTo(Map<String, Map<String, Map<String, String>>> fieldsByClass, byte[] classFile) {
    try {
      ClassReader reader = ClassScan.reader(classFile);
      AnnotationScan scan = new AnnotationScan();
      reader.accept(scan, ClassReader.SKIP_CODE);
      fieldsByClass.put(reader.getClassName().replace('/', '.'), scan.fields);
    } catch (RuntimeException unreadable) {
      // Reflection will read it.
    }
  }

  @Override
  public FieldVisitor visitField(
      int access, String field, String descriptor, String signature, @Nullable Object constant) {
    Map<String, String> annotations = new HashMap<>();
    fields.put(field, annotations);
    return new FieldVisitor(Opcodes.ASM9) {
      @Override
      public @Nullable AnnotationVisitor visitAnnotation(String type, boolean visible) {
        String name = type.substring(1, type.length() - 1).replace('/', '.');
        switch (name) {
          case "dev.lamina.Default",
              "dev.lamina.Description",
              "dev.lamina.Name",
              "dev.lamina.Secret" -> {
            annotations.put(name, "");
            return valueInto(annotations, name);
          }
          case "dev.lamina.Setting" -> {}
          default -> {
            if (visible) {
              fields.remove(field);
            }
          }
        }
        return null;
      }
    };
  }

  private static AnnotationVisitor valueInto(Map<String, String> annotations, String name) {
    return new AnnotationVisitor(Opcodes.ASM9) {
      @Override
      public void visit(String attribute, Object value) {
        annotations.put(name, (String) value);
      }
    };
  }
}
