package dev.lamina.cli.app;

import dev.lamina.runtime.internal.scan.ClassScan;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** What initializers assign to fields, read from the class files. No code of the app is run. */
final class Defaults {
  /** What a field holds, where that is no value that a file could give it. */
  enum Special {
    /** Only running the app would tell. */
    COMPUTED,
    /** Null, or an empty {@code Optional}. */
    NOTHING
  }

  /** An enum constant, by name. Getting the constant itself would initialize its class. */
  record Constant(String name) {}

  /** A {@code new} expression. The arguments are filled in when its constructor is called. */
  record Created(List<Object> arguments) {}

  private final Map<Class<?>, Map<String, Object>> byClass = new HashMap<>();

  /** Returns the default, or null if nothing assigns the field. */
  @Nullable Object of(Field field) {
    Object value =
        byClass.computeIfAbsent(field.getDeclaringClass(), Defaults::read).get(field.getName());
    if (value instanceof Integer number
        && (field.getType() == boolean.class || field.getType() == char.class)) {
      return field.getType() == char.class
          ? String.valueOf((char) number.intValue())
          : (Object) (number != 0);
    }
    return value;
  }

  private static Map<String, Object> read(Class<?> type) {
    Map<String, Object> values = new HashMap<>();
    ClassVisitor initializers =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            // Where two constructors disagree, there is no one default.
            return name.startsWith("<")
                ? new InitializerReader(
                    type,
                    name.equals("<clinit>"),
                    (field, value) ->
                        values.merge(field, value, (a, b) -> a.equals(b) ? a : Special.COMPUTED))
                : null;
          }
        };
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (in != null) {
        ClassScan.reader(in.readAllBytes()).accept(initializers, 0);
      }
      return values;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
