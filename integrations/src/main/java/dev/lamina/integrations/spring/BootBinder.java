package dev.lamina.integrations.spring;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.Validator;

/** The binder and the validators with which Boot has bound a context's properties beans. */
final class BootBinder {
  private static final String BEAN =
      "org.springframework.boot.context.internalConfigurationPropertiesBinder";

  private final Object internal;

  /** A binder of our own would lack the app's converters. */
  BootBinder(ConfigurableApplicationContext context) {
    this.internal = context.getBean(BEAN);
  }

  Binder binder() {
    return (Binder) call("getBinder");
  }

  List<Validator> validatorsOf(Bindable<?> target) {
    return ((List<?>) call("getValidators", target)).stream().map(Validator.class::cast).toList();
  }

  private Object call(String name, Object... arguments) {
    Method method =
        Stream.of(internal.getClass().getDeclaredMethods())
            .filter(
                one -> one.getName().equals(name) && one.getParameterCount() == arguments.length)
            .findFirst()
            .orElseThrow();
    method.setAccessible(true);
    return Objects.requireNonNull(ReflectionUtils.invokeMethod(method, internal, arguments));
  }
}
