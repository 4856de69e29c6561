package dev.lamina.integrations.spring.beans;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** One bean of a context, with the object that Spring has given its values. */
final class BeanObject {
  private static final String HIKARI = "com.zaxxer.hikari.HikariDataSource";
  private static final int WRAPPERS_DEEP = 4;
  private static final int MOST_SEARCHED = 2000;

  final String name;
  final BeanDefinition definition;
  final @Nullable Method factoryMethod;

  /** The object behind any proxies and wrappers. It is null for a bean that is yet to be made. */
  final @Nullable Object object;

  final Class<?> type;

  /** Takes the singleton, or else the type of a bean that is yet to be made. */
  BeanObject(
      ConfigurableListableBeanFactory factory,
      String name,
      @Nullable Object singleton,
      Class<?> type) {
    this.name = name;
    this.definition = factory.getMergedBeanDefinition(name);
    RootBeanDefinition root = (RootBeanDefinition) definition;
    this.factoryMethod = root.getResolvedFactoryMethod();
    Class<?> declared =
        factoryMethod != null
            ? factoryMethod.getReturnType()
            : root.hasBeanClass() && root.getFactoryMethodName() == null
                ? root.getBeanClass()
                : Object.class;
    this.object = singleton == null ? null : original(singleton, declared);
    this.type = ClassUtils.getUserClass(object == null ? type : object.getClass());
  }

  /** A post-processor may have put a wrapper in the bean's place, as tracing does for a pool. */
  private static Object original(Object singleton, Class<?> declared) {
    Object bean = behindProxies(singleton);
    Predicate<Object> isOriginal =
        !declared.isInstance(bean)
            ? declared::isInstance
            : declared.getName().equals("javax.sql.DataSource")
                ? BeanObject::isHikari
                : any -> true;
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Object> level = List.of(bean);
    for (int depth = 0; depth <= WRAPPERS_DEEP && seen.size() < MOST_SEARCHED; depth++) {
      List<Object> found = level.stream().filter(isOriginal).toList();
      if (!found.isEmpty()) {
        return found.size() == 1 ? found.get(0) : bean;
      }
      level = level.stream().flatMap(one -> partsOf(one).stream()).filter(seen::add).toList();
    }
    return bean;
  }

  /** A proxy's own fields are empty. */
  private static Object behindProxies(Object proxy) {
    Object target = AopProxyUtils.getSingletonTarget(proxy);
    return target == null ? proxy : behindProxies(target);
  }

  private static List<Object> partsOf(Object owner) {
    if (Proxy.isProxyClass(owner.getClass())) {
      return List.of(Proxy.getInvocationHandler(owner));
    }
    List<Object> parts = new ArrayList<>();
    ReflectionUtils.doWithFields(
        owner.getClass(),
        field -> {
          Object part = field.get(owner);
          if (part != null && !(part instanceof BeanFactory)) {
            parts.add(behindProxies(part));
          }
        },
        field ->
            !Modifier.isStatic(field.getModifiers())
                && !field.getDeclaringClass().getName().startsWith("java.")
                && field.trySetAccessible());
    return parts;
  }

  static boolean isHikari(Object object) {
    return isA(object, HIKARI);
  }

  /** Asks by name, since the app may lack that class. */
  static boolean isA(Object object, String className) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals(className)) {
        return ClassUtils.isVisible(type, BeanObject.class.getClassLoader());
      }
    }
    return false;
  }
}
