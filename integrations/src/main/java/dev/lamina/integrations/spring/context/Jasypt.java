package dev.lamina.integrations.spring.context;

import org.springframework.core.env.PropertySource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** jasypt-spring-boot replaces each property source with a wrapper that decrypts its values. */
public final class Jasypt {
  private static final String WRAPPER =
      "com.ulisesbocchio.jasyptspringboot.EncryptablePropertySource";

  private Jasypt() {}

  /** Returns the source inside such wrappers, or else the source itself. */
  public static PropertySource<?> unwrap(PropertySource<?> source) {
    if (source.getClass().getName().startsWith("com.ulisesbocchio.")) {
      for (Class<?> type : ClassUtils.getAllInterfacesForClass(source.getClass())) {
        if (type.getName().equals(WRAPPER)
            && ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, "getDelegate"), source)
                instanceof PropertySource<?> inner) {
          return unwrap(inner);
        }
      }
    }
    return source;
  }
}
