package dev.lamina.integrations.spring.beans;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyCaching;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.Validator;

/** What Boot has bound a context's properties beans with: sources, converters and validators. */
final class BootBinder {
  private static final String BEAN =
      "org.springframework.boot.context.internalConfigurationPropertiesBinder";

  private final Object internal;
  private final Object conversion;

  BootBinder(ConfigurableApplicationContext context) {
    this.internal = context.getBean(BEAN);
    // Before Boot 2.5 there is one service in place of a list.
    boolean hasList =
        ReflectionUtils.findMethod(internal.getClass(), "getConversionServices") != null;
    this.conversion =
        Objects.requireNonNull(call(hasList ? "getConversionServices" : "getConversionService"));
  }

  /**
   * Returns a binder that has the app's converters, but none of its caches: it sees names that the
   * app is not to see, and two binders that overlap can leave a shared cache stale for good.
   */
  Binder newBinder() {
    List<ConfigurationPropertySource> fresh = new ArrayList<>();
    for (Object source :
        (Iterable<?>) Objects.requireNonNull(call("getConfigurationPropertySources"))) {
      fresh.add((ConfigurationPropertySource) source);
    }
    ConfigurationPropertyCaching.get(fresh).enable();
    for (Constructor<?> constructor : Binder.class.getConstructors()) {
      if (constructor.getParameterCount() == 6
          && constructor.getParameterTypes()[2].isInstance(conversion)) {
        return (Binder)
            BeanUtils.instantiateClass(
                constructor,
                fresh,
                call("getPropertySourcesPlaceholdersResolver"),
                conversion,
                call("getPropertyEditorInitializer"),
                null,
                null);
      }
    }
    throw new IllegalStateException("this version of Boot has another binder");
  }

  List<Validator> validatorsOf(Bindable<?> target) {
    return ((List<?>) Objects.requireNonNull(call("getValidators", target)))
        .stream().map(Validator.class::cast).toList();
  }

  private @Nullable Object call(String name, Object... arguments) {
    Method method =
        Stream.of(internal.getClass().getDeclaredMethods())
            .filter(
                one -> one.getName().equals(name) && one.getParameterCount() == arguments.length)
            .findFirst()
            .orElseThrow();
    method.setAccessible(true);
    return ReflectionUtils.invokeMethod(method, internal, arguments);
  }
}
