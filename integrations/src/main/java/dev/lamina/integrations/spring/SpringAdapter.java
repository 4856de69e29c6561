package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.engine.Engine;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Map;

/** Adds Lamina's two property sources to an environment, before Spring Boot reads its files. */
public final class SpringAdapter {
  private static final String PACKAGE = "org.springframework.core.env.";
  private static final String OVERRIDES = "laminaOverrides";
  private static final String FILES = "lamina";
  private static final String VARIABLES = "systemEnvironment";

  private SpringAdapter() {}

  /** Takes a {@code ConfigurableEnvironment} of any class loader. */
  public static void addTo(Object environment, Engine engine) throws ReflectiveOperationException {
    ClassLoader loader = environment.getClass().getClassLoader();
    Class<?> source = Class.forName(PACKAGE + "PropertySource", false, loader);
    Constructor<?> create =
        Class.forName(PACKAGE + "MapPropertySource", false, loader)
            .getConstructor(String.class, Map.class);
    Method getSources =
        Class.forName(PACKAGE + "ConfigurableEnvironment", false, loader)
            .getMethod("getPropertySources");
    Object sources = getSources.invoke(environment);
    Class<?> list = getSources.getReturnType();

    // Each of these replaces a source of the same name, so an environment may come here twice.
    list.getMethod("addFirst", source)
        .invoke(sources, create.newInstance(OVERRIDES, new LiveProperties(engine, true)));
    Object files = create.newInstance(FILES, new LiveProperties(engine, false));
    if ((Boolean) list.getMethod("contains", String.class).invoke(sources, VARIABLES)) {
      list.getMethod("addAfter", String.class, source).invoke(sources, VARIABLES, files);
    } else {
      list.getMethod("addLast", source).invoke(sources, files);
    }
  }
}
