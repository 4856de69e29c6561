package dev.lamina.integrations.spring;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells whether a write to a properties bean can be expected to work, and to matter. */
final class BeanUse {
  private static final int FIELDS_DEEP = 3;

  private BeanUse() {}

  static boolean isPlainHolder(PropertiesBean bean) {
    return whyNoPlainHolder(bean) == null;
  }

  static @Nullable String whyNoPlainHolder(PropertiesBean bean) {
    Class<?> type = bean.type();
    if (bean.isBoundByConstructor()) {
      return "bound by its constructor";
    } else if (type.getName().startsWith("org.springframework.")) {
      return "Spring has copied its values at start";
    }
    boolean isWorker =
        bean.bean instanceof AutoCloseable
            || ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                .anyMatch(
                    one ->
                        one.getName()
                            .matches(
                                "javax\\.sql\\..*|.*\\.(ConnectionFactory|Lifecycle|DisposableBean)"));
    // A @Bean method can bind any object, whose setters may do nothing once it is in use.
    return isWorker && !AnnotatedElementUtils.hasAnnotation(type, ConfigurationProperties.class)
        ? "Lamina can't be sure that this object takes a change while it runs"
        : null;
  }

  /** Says whether it was given to some {@code @Bean} methods, and no bean has kept it. */
  static boolean isOnlyCopiedFrom(PropertiesBean bean) {
    ConfigurableListableBeanFactory factory = bean.context.getBeanFactory();
    String[] dependents = factory.getDependentBeans(bean.beanName);
    return dependents.length > 0
        && Stream.of(dependents)
            .allMatch(
                name -> Beans.factoryMethodOf(factory, name) != null && hasOnlyCopied(bean, name));
  }

  /** Names the singletons that were given the bean, and have not kept it. */
  static List<String> copiersOf(PropertiesBean bean) {
    ConfigurableListableBeanFactory factory = bean.context.getBeanFactory();
    return Stream.of(factory.getDependentBeans(bean.beanName))
        .filter(name -> hasOnlyCopied(bean, name))
        .map(name -> "the bean " + name)
        .toList();
  }

  private static boolean hasOnlyCopied(PropertiesBean bean, String dependent) {
    ConfigurableListableBeanFactory factory = bean.context.getBeanFactory();
    Object holder =
        factory.isCurrentlyInCreation(dependent) ? null : factory.getSingleton(dependent);
    Set<Object> parts = Collections.newSetFromMap(new IdentityHashMap<>());
    collect(bean.bean, parts);
    parts.removeIf(part -> !part.getClass().getPackageName().equals(bean.type().getPackageName()));
    parts.removeIf(part -> part instanceof Enum || part.getClass().isRecord());
    Set<Object> held = Collections.newSetFromMap(new IdentityHashMap<>());
    if (holder != null) {
      collect(Beans.targetOf(holder), held);
    }
    return holder != null && held.stream().map(Beans::targetOf).noneMatch(parts::contains);
  }

  /** Gathers the objects that fields lead to. It reads no field of the JDK's or of Spring's. */
  private static void collect(Object start, Set<Object> found) {
    found.add(start);
    List<Object> level = List.of(start);
    for (int step = 0; step < FIELDS_DEEP; step++) {
      List<Object> next = new ArrayList<>();
      for (Object owner : level) {
        ReflectionUtils.doWithFields(
            owner.getClass(),
            field -> {
              Object value = field.get(owner);
              if (value != null && found.add(value)) {
                next.add(value);
              }
            },
            field ->
                !field.getType().isPrimitive()
                    && !field
                        .getDeclaringClass()
                        .getName()
                        .matches("(java|jdk|sun|org\\.springframework)\\..*")
                    && field.trySetAccessible());
      }
      level = next;
    }
  }
}
