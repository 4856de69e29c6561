package dev.lamina.boot;

import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What woven code and copies of the API look up, by reflection on the system class loader. Only JDK
 * types cross it, so that it works from any loader and module.
 */
public final class Bridge {
  /**
   * Takes the caller's {@code Config} interface, and returns the configuration as one. Released API
   * jars read this field, so its name and type must stay.
   */
  public static volatile @Nullable Function<Class<?>, Object> config;

  /** Takes a woven class and the description of its settings, and returns that class's hooks. */
  public static volatile @Nullable BiFunction<Class<?>, String, Object> fields;

  /** Takes the id of a hook in a framework's method, and the values that the method has. */
  public static volatile @Nullable BiFunction<String, Object[], @Nullable Object> frameworks;

  /**
   * Sets the values of a test. The result is a {@code Runnable} that throws unless they are in
   * effect, and an {@code AutoCloseable} that takes them back. Released jars of {@code
   * lamina-junit} read this field.
   */
  public static volatile @Nullable Function<Map<String, String>, Object> tests;

  private Bridge() {}
}
