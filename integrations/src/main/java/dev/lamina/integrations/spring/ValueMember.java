package dev.lamina.integrations.spring;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.annotation.AnnotatedElementUtils;

/**
 * A field or parameter of a bean that has a {@code @Value}.
 *
 * @param bean the object behind any proxies, or null where there is no singleton
 * @param member the field, or the method or constructor that has the parameter
 */
record ValueMember(
    String beanName,
    @Nullable Object bean,
    Class<?> type,
    @Nullable Method factoryMethod,
    Member member,
    int parameter,
    String expression) {
  /** Adds those of a bean, and of the constructor or {@code @Bean} method that makes it. */
  static void addAll(
      String beanName,
      @Nullable Object bean,
      Class<?> own,
      @Nullable Method factoryMethod,
      List<ValueMember> members) {
    List<Executable> executables =
        new ArrayList<>(
            factoryMethod != null
                ? List.of(factoryMethod)
                : List.of(own.getDeclaredConstructors()));
    for (Class<?> type = own;
        type != null && !type.getName().startsWith("java.");
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        String expression = expressionOf(field);
        // A record's component passes its annotation on to the field, which Spring leaves alone.
        if (expression != null && !Modifier.isStatic(field.getModifiers()) && !type.isRecord()) {
          members.add(new ValueMember(beanName, bean, own, factoryMethod, field, -1, expression));
        }
      }
      Stream.of(type.getDeclaredMethods())
          .filter(ValueMember::isInjected)
          .forEach(executables::add);
    }
    for (Executable executable : executables) {
      Parameter[] parameters = executable.getParameters();
      for (int i = 0; i < parameters.length; i++) {
        String expression = expressionOf(parameters[i]);
        expression = expression != null ? expression : expressionOf(executable);
        if (expression != null) {
          members.add(
              new ValueMember(beanName, bean, own, factoryMethod, executable, i, expression));
        }
      }
    }
  }

  private static boolean isInjected(Method method) {
    return !Modifier.isStatic(method.getModifiers())
        && !method.isBridge()
        && method.getParameterCount() > 0
        && Stream.of(method.getAnnotations())
            .map(annotation -> annotation.annotationType().getSimpleName())
            .noneMatch("Bean"::equals)
        && (expressionOf(method) != null
            || Stream.of(method.getAnnotations())
                .map(annotation -> annotation.annotationType().getSimpleName())
                .anyMatch(List.of("Autowired", "Inject")::contains));
  }

  private static @Nullable String expressionOf(AnnotatedElement element) {
    Value value =
        element.getAnnotations().length == 0
            ? null
            : AnnotatedElementUtils.getMergedAnnotation(element, Value.class);
    return value == null ? null : value.value();
  }

  String name() {
    String owner = member.getDeclaringClass().getName();
    return member instanceof Constructor ? owner : owner + "#" + member.getName();
  }
}
