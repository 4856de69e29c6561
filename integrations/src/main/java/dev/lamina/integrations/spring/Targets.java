package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the places in a context's properties beans that a key is bound to. */
final class Targets {
  private static final List<String> TOMCAT_LIMITS =
      List.of("server.tomcat.threads.max", "server.tomcat.max-connections");

  private Targets() {}

  static List<PropertyTarget> propertiesOf(Key key, Beans beans, Set<String> writtenIds) {
    List<PropertyTarget> targets = new ArrayList<>();
    for (PropertiesBean bean : beans.properties) {
      List<BeanProperty> path = bean.pathTo(key);
      if (!path.isEmpty()) {
        targets.add(targetOf(bean, path, writtenIds));
      }
    }
    return targets;
  }

  /** The classes for HikariCP and Tomcat load only where the app has those. */
  private static PropertyTarget targetOf(
      PropertiesBean bean, List<BeanProperty> path, Set<String> writtenIds) {
    if (isA(bean.bean, "com.zaxxer.hikari.HikariDataSource")) {
      return HikariTarget.of(bean, path);
    }
    // Boot 4 has moved the classes of its web servers, so these
    // are reached by their methods' names.
    Object tomcat =
        TOMCAT_LIMITS.contains(bean.keyOf(path))
                && bean.type().getName().startsWith("org.springframework.")
            ? get(get(bean.context, "getWebServer"), "getTomcat")
            : null;
    return tomcat != null && isA(tomcat, "org.apache.catalina.startup.Tomcat")
        ? TomcatTarget.of(bean, path, tomcat)
        : new PropertyTarget(bean, path, writtenIds);
  }

  private static boolean isA(Object object, String className) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals(className)) {
        return ClassUtils.isVisible(type, Targets.class.getClassLoader());
      }
    }
    return false;
  }

  private static @Nullable Object get(@Nullable Object owner, String getter) {
    Method method = owner == null ? null : ReflectionUtils.findMethod(owner.getClass(), getter);
    return method == null ? null : ReflectionUtils.invokeMethod(method, owner);
  }
}
