package dev.lamina.runtime.internal.catalogue;

import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.scan.ClassScan;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** What initializers assign to fields, read from the class files. No code of the app is run. */
public final class Defaults {
  /** What a field holds, where that is no value that a file could give it. */
  public enum Special {
    /** Only running the app would tell. */
    COMPUTED,
    /** Null, or an empty {@code Optional}. */
    NOTHING
  }

  /** An enum constant, by name. Getting the constant itself would initialize its class. */
  record Constant(String name) {}

  /** A {@code new} expression. The arguments are filled in when its constructor is called. */
  public record Created(List<Object> arguments) {}

  private record Initializers(Map<String, Object> values, boolean changeObjects) {}

  /** Hung on the class, so that it keeps no web app's loader alive. */
  private static final ClassValue<Initializers> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Initializers computeValue(Class<?> type) {
          return read(type);
        }
      };

  private Defaults() {}

  /** Returns what the initializers give a {@code @Setting} field, or null if none assigns it. */
  public static @Nullable Object of(SettingField setting) {
    return setting.isAssigned()
        ? Objects.requireNonNullElse(of(setting.field()), Special.COMPUTED)
        : null;
  }

  /** Returns the default, or null if nothing assigns the field. */
  public static @Nullable Object of(Field field) {
    Initializers initializers = BY_CLASS.get(field.getDeclaringClass());
    Object value = initializers.values.get(field.getName());
    if (initializers.changeObjects && value instanceof Created && !field.getType().isRecord()) {
      return Special.COMPUTED;
    }
    if (value instanceof Integer number
        && (field.getType() == boolean.class || field.getType() == char.class)) {
      return field.getType() == char.class
          ? String.valueOf((char) number.intValue())
          : (Object) (number != 0);
    }
    return value;
  }

  /**
   * Returns the default of a field of an options class, whose constructor may set it in any way.
   */
  public static @Nullable Object of(Class<?> owner, Field field) {
    for (Class<?> level = owner;
        level != null && level.getClassLoader() != null;
        level = level.getSuperclass()) {
      if (BY_CLASS.get(level).changeObjects) {
        return Special.COMPUTED;
      }
    }
    return of(field);
  }

  private static Initializers read(Class<?> type) {
    List<InitializerReader> readers = new ArrayList<>();
    Map<String, Object> values = new HashMap<>();
    ClassVisitor initializers =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            if (!name.startsWith("<")) {
              return null;
            }
            // Where two constructors disagree, there is no one default.
            InitializerReader reader =
                new InitializerReader(
                    type,
                    name.equals("<clinit>"),
                    (field, value) ->
                        values.merge(field, value, (a, b) -> a.equals(b) ? a : Special.COMPUTED));
            readers.add(reader);
            return reader;
          }
        };
    byte[] classFile = ClassScan.classFileOf(type);
    if (classFile != null) {
      ClassScan.reader(classFile).accept(initializers, 0);
    }
    return new Initializers(values, readers.stream().anyMatch(InitializerReader::changesObjects));
  }
}
