package dev.lamina.runtime.internal.scan;

import java.lang.reflect.Field;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lamina's annotations on fields, as the agent saw them while their classes loaded. The first
 * annotation that reflection reads makes the JDK generate proxy classes, which adds a quarter to
 * Lamina's start. What is not known here is read by reflection, with the same result.
 */
public final class ScannedAnnotations implements Function<Field, @Nullable Map<String, String>> {
  /**
   * Only its classes are noted: they never unload, and an app with more loaders has proxies anyway.
   */
  private final ClassLoader system = ClassLoader.getSystemClassLoader();

  private final Map<String, Map<String, Map<String, String>>> fieldsByClass =
      new ConcurrentHashMap<>();

  /** Looks at a class that is about to be defined. */
  public void note(@Nullable ClassLoader loader, byte[] classFile) {
    if (loader == system
        && (ConstantPool.mentions(classFile, "Ldev/lamina/Default;")
            || ConstantPool.mentions(classFile, "Ldev/lamina/Description;")
            || ConstantPool.mentions(classFile, "Ldev/lamina/Name;")
            || ConstantPool.mentions(classFile, "Ldev/lamina/Secret;"))) {
      AnnotationScan.addTo(fieldsByClass, classFile);
    }
  }

  /** Drops what is known of a class that is being redefined. */
  public void forget(Class<?> type) {
    fieldsByClass.remove(type.getName());
  }

  /** Returns each annotation's class name and {@code value}, or null if that is not known. */
  @Override
  public @Nullable Map<String, String> apply(Field field) {
    Class<?> owner = field.getDeclaringClass();
    Map<String, Map<String, String>> fields =
        owner.getClassLoader() == system ? fieldsByClass.get(owner.getName()) : null;
    return fields == null ? null : fields.get(field.getName());
  }
}
