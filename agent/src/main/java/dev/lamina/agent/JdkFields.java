package dev.lamina.agent;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Opens one private field of the JDK. Its package is opened only to a loader that is made for this
 * and then dropped, so neither the app nor the agent's binder and libraries gain any access.
 */
final class JdkFields extends ClassLoader {
  private JdkFields() {
    super(null);
  }

  static Field open(Class<?> owner, String name, Instrumentation jvm)
      throws ReflectiveOperationException, IOException {
    Field field = owner.getDeclaredField(name);
    Class<?> opener = new JdkFields().copyOf(FieldOpener.class);
    Map<String, Set<Module>> opens = Map.of(owner.getPackageName(), Set.of(opener.getModule()));
    jvm.redefineModule(owner.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    opener.getMethod("open", Field.class).invoke(null, field);
    return field;
  }

  private Class<?> copyOf(Class<?> own) throws IOException {
    try (InputStream in = own.getResourceAsStream(own.getSimpleName() + ".classdata")) {
      byte[] bytes = Objects.requireNonNull(in).readAllBytes();
      return defineClass(own.getName(), bytes, 0, bytes.length, own.getProtectionDomain());
    }
  }
}
