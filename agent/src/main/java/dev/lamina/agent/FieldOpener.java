package dev.lamina.agent;

import java.lang.reflect.Field;

/** The one class in a loader of {@link JdkFields}. The JDK goes by who calls it for access. */
public final class FieldOpener {
  private FieldOpener() {}

  public static void open(Field field) {
    field.setAccessible(true);
  }
}
