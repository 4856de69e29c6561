package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationPropertiesBean;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A singleton with {@code @ConfigurationProperties}. Only Boot apps load this class. */
final class PropertiesBean {
  private static final int DEEPEST_LISTED = 4;

  final String beanName;

  /** The object behind any proxies. */
  final Object bean;

  final String prefix;
  final ConfigurableApplicationContext context;
  private final ConfigurationPropertiesBean found;
  private final Key uniformPrefix;
  private final Map<Class<?>, Map<Key, BeanProperty>> byType = new ConcurrentHashMap<>();

  private PropertiesBean(
      ConfigurableApplicationContext context, Object bean, ConfigurationPropertiesBean found) {
    this.context = context;
    this.beanName = found.getName();
    this.bean = bean;
    this.found = found;
    this.prefix = found.getAnnotation().prefix();
    this.uniformPrefix = SpringNames.uniform(prefix);
  }

  static @Nullable PropertiesBean of(
      ConfigurableApplicationContext context, String beanName, Object bean) {
    ConfigurationPropertiesBean found = ConfigurationPropertiesBean.get(context, bean, beanName);
    return found == null ? null : new PropertiesBean(context, bean, found);
  }

  /** Returns what Boot binds, with its annotations and without the bean. */
  Bindable<Object> bindable() {
    Bindable<?> own = found.asBindTarget();
    return Bindable.of(own.getType()).withAnnotations(own.getAnnotations());
  }

  /** Boot 3 has moved the method that tells this from the one class to the other. */
  boolean isBoundByConstructor() {
    for (Object holder : List.of(found, found.asBindTarget())) {
      Method method = ReflectionUtils.findMethod(holder.getClass(), "getBindMethod");
      if (method != null) {
        return String.valueOf(ReflectionUtils.invokeMethod(method, holder)).equals("VALUE_OBJECT");
      }
    }
    return type().isRecord();
  }

  /** Says whether it would refuse a key at the next start, since it has no such property. */
  boolean refusesAsUnknown(Key key) {
    return !found.getAnnotation().ignoreUnknownFields()
        && SpringNames.uniform(key).startsWith(uniformPrefix)
        && pathTo(key).isEmpty();
  }

  Class<?> type() {
    return ClassUtils.getUserClass(bean);
  }

  private Map<Key, BeanProperty> propertiesOf(ResolvableType type) {
    return byType.computeIfAbsent(type.toClass(), any -> BeanProperty.allOf(type));
  }

  /**
   * Returns the properties that lead to the one that a key is bound to, or none. The binder never
   * looks for the keys of a nested object that has none, so recorded reads can't tell this.
   */
  List<BeanProperty> pathTo(Key key) {
    Key uniform = SpringNames.uniform(key);
    List<BeanProperty> path = new ArrayList<>();
    ResolvableType type = ResolvableType.forClass(type());
    for (int depth = uniformPrefix.depth();
        uniform.startsWith(uniformPrefix) && depth < uniform.depth();
        depth++) {
      BeanProperty property = propertiesOf(type).get(uniform.prefix(depth + 1).without(depth));
      if (property == null) {
        break;
      }
      path.add(property);
      if (BeanProperty.isAggregate(property.type()) || depth + 1 == uniform.depth()) {
        return path;
      } else if (!BeanProperty.isNested(property.type())) {
        break;
      }
      type = property.type();
    }
    return List.of();
  }

  String keyOf(List<BeanProperty> path) {
    return Stream.concat(Stream.of(prefix), path.stream().map(BeanProperty::name))
        .filter(name -> !name.isEmpty())
        .collect(Collectors.joining("."));
  }

  String nameOf(List<BeanProperty> path) {
    return type().getName()
        + "#"
        + path.stream()
            .map(one -> one.field() == null ? one.name() : one.field().getName())
            .collect(Collectors.joining("."));
  }

  /** Adds the keys of its properties, as far as they can be named. */
  void addKeys(Collection<Key> keys) {
    addKeys(ResolvableType.forClass(type()), new ArrayList<>(), keys);
  }

  private void addKeys(ResolvableType type, List<BeanProperty> path, Collection<Key> keys) {
    for (BeanProperty property : propertiesOf(type).values()) {
      path.add(property);
      if (!BeanProperty.isNested(property.type())) {
        keys.add(Key.of(keyOf(path)));
      } else if (path.size() < DEEPEST_LISTED
          && property.field() != null
          && !property.type().toClass().isInterface()) {
        addKeys(property.type(), path, keys);
      }
      path.remove(path.size() - 1);
    }
  }
}
