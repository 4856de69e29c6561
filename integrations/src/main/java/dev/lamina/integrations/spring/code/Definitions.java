package dev.lamina.integrations.spring.code;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.type.MethodMetadata;

/**
 * The bean definitions and singletons of a context and its parents at one moment. It asks only for
 * singletons that are finished, which Spring hands out without its lock.
 */
final class Definitions {
  /**
   * One bean.
   *
   * @param type its class, or what its {@code @Bean} method declares while it has no instance
   * @param maker the class that declares its {@code @Bean} method
   */
  record Definition(
      String name,
      @Nullable String type,
      @Nullable String maker,
      @Nullable Object singleton,
      BeanDefinition source) {
    /** A bean in Spring Cloud's refresh scope is kept like a singleton. */
    boolean isMadeAgain() {
      return !source.isSingleton() && !"refresh".equals(source.getScope());
    }
  }

  /** A field of one object, or of any if the object is null. */
  record FieldOf(Field field, @Nullable Object owner) {}

  private record Seen(ConfigurableListableBeanFactory factory, int count, List<String> unmade) {}

  private final Types types;
  private final List<Seen> seen = new ArrayList<>();
  private final Map<String, Definition> byName = new HashMap<>();
  private final Map<String, List<Definition>> bySupertype = new HashMap<>();
  private final Map<String, List<Definition>> byMethodName = new HashMap<>();
  private final Set<String> applications = new HashSet<>();
  private @Nullable List<FieldOf> mapFields;

  Definitions(ConfigurableListableBeanFactory first, Types types) {
    this.types = types;
    for (Object next = first;
        next instanceof ConfigurableListableBeanFactory factory;
        next = factory.getParentBeanFactory()) {
      Seen state = new Seen(factory, factory.getBeanDefinitionCount(), new ArrayList<>());
      seen.add(state);
      for (String name : factory.getBeanDefinitionNames()) {
        try {
          add(state, name);
        } catch (RuntimeException | LinkageError e) {
          // The definition is gone or names a missing class, which costs only this bean.
        }
      }
    }
  }

  private void add(Seen state, String name) {
    BeanDefinition source = state.factory().getBeanDefinition(name);
    Object singleton =
        state.factory().containsSingleton(name)
            ? withoutProxy(state.factory().getSingleton(name))
            : null;
    if (singleton == null && source.isSingleton()) {
      state.unmade().add(name);
    }
    String type = source.getBeanClassName();
    String maker = null;
    String method = null;
    if (source instanceof AnnotatedBeanDefinition annotated) {
      MethodMetadata metadata = annotated.getFactoryMethodMetadata();
      if (metadata != null) {
        type = metadata.getReturnTypeName();
        maker = internal(metadata.getDeclaringClassName());
        method = metadata.getMethodName();
      } else if (annotated
          .getMetadata()
          .isAnnotated("org.springframework.boot.SpringBootConfiguration")) {
        applications.add(internal(annotated.getMetadata().getClassName()));
      }
    } else if (source instanceof RootBeanDefinition root
        && root.getResolvedFactoryMethod() != null) {
      Method resolved = root.getResolvedFactoryMethod();
      type = resolved.getReturnType().getName();
      maker = types.nameOf(resolved.getDeclaringClass());
      method = resolved.getName();
    }
    String declared = type == null ? null : internal(type);
    Definition bean =
        new Definition(
            name,
            singleton == null ? declared : types.nameOf(singleton.getClass()),
            maker,
            singleton,
            source);
    byName.putIfAbsent(name, bean);
    if (method != null) {
      byMethodName.computeIfAbsent(method, any -> new ArrayList<>(1)).add(bean);
    }
    Set<String> supertypes = new HashSet<>();
    if (singleton != null) {
      addSupertypes(singleton.getClass(), supertypes);
    }
    // A post-processor may have put a wrapper of another class in the bean's place.
    if (declared != null && !supertypes.contains(declared)) {
      supertypes.addAll(types.supertypesOf(declared));
    }
    supertypes.forEach(
        each -> bySupertype.computeIfAbsent(each, any -> new ArrayList<>(1)).add(bean));
  }

  private static void addSupertypes(@Nullable Class<?> type, Set<String> names) {
    if (type != null && names.add(Type.getInternalName(type))) {
      addSupertypes(type.getSuperclass(), names);
      for (Class<?> each : type.getInterfaces()) {
        addSupertypes(each, names);
      }
    }
  }

  private static String internal(String className) {
    return className.replace('.', '/');
  }

  /** Leaves a proxy in place whose target would have to be made or looked up. */
  private static @Nullable Object withoutProxy(@Nullable Object bean) {
    Object target = bean instanceof SpringProxy ? AopProxyUtils.getSingletonTarget(bean) : null;
    return target == null ? bean : withoutProxy(target);
  }

  /** Returns what a field holds behind any proxy. The field must not be static. */
  static @Nullable Object valueOf(Field field, @Nullable Object owner) {
    try {
      return field.trySetAccessible() ? withoutProxy(field.get(owner)) : null;
    } catch (IllegalAccessException | RuntimeException e) {
      return null;
    }
  }

  boolean isCurrent() {
    for (Seen state : seen) {
      if (state.factory().getBeanDefinitionCount() != state.count()
          || state.unmade().stream().anyMatch(state.factory()::containsSingleton)) {
        return false;
      }
    }
    return true;
  }

  @Nullable Definition named(String name) {
    return byName.get(name);
  }

  List<Definition> ofType(String type) {
    return bySupertype.getOrDefault(type, List.of());
  }

  /**
   * Returns the beans that a method makes, or that one makes which it overrides or is overridden
   * by.
   */
  List<Definition> madeBy(MethodCode method) {
    return byMethodName.getOrDefault(method.name(), List.of()).stream()
        .filter(
            bean ->
                bean.maker() != null
                    && (types.isA(bean.maker(), method.type())
                        || types.isA(method.type(), bean.maker())))
        .toList();
  }

  /** Returns the classes that are annotated as a Boot application. */
  Set<String> applications() {
    return applications;
  }

  List<FieldOf> fieldsHolding(Object map) {
    if (mapFields == null) {
      List<FieldOf> found = new ArrayList<>();
      for (Definition bean : byName.values()) {
        if (bean.singleton() != null) {
          addMapFields(bean.singleton(), found);
        }
      }
      mapFields = found;
    }
    return mapFields.stream()
        .filter(
            each ->
                each.field().getType().isInstance(map)
                    && valueOf(each.field(), each.owner()) == map)
        .toList();
  }

  private static void addMapFields(Object singleton, List<FieldOf> found) {
    try {
      for (Class<?> type = singleton.getClass(); type != null; type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())
              && (field.getType() == Object.class || Map.class.isAssignableFrom(field.getType()))) {
            found.add(new FieldOf(field, singleton));
          }
        }
      }
    } catch (LinkageError e) {
      // The type of one of its fields is missing.
    }
  }
}
