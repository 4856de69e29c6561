package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationPropertiesBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** A singleton with {@code @ConfigurationProperties}. Only Boot apps load this class. */
final class PropertiesBean {
  private static final int DEEPEST_LISTED = 4;

  final String beanName;

  /** The object behind any proxies. */
  final Object bean;

  final String prefix;
  private final Key uniformPrefix;
  private final Map<Class<?>, Map<Key, BeanProperty>> byType = new ConcurrentHashMap<>();

  private PropertiesBean(String beanName, Object bean, String prefix) {
    this.beanName = beanName;
    this.bean = bean;
    this.prefix = prefix;
    this.uniformPrefix = SpringNames.uniform(prefix);
  }

  static @Nullable PropertiesBean of(
      ConfigurableApplicationContext context, String beanName, Object bean) {
    ConfigurationPropertiesBean found = ConfigurationPropertiesBean.get(context, bean, beanName);
    return found == null
        ? null
        : new PropertiesBean(beanName, bean, found.getAnnotation().prefix());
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
      if (property.isAggregate() || depth + 1 == uniform.depth()) {
        return path;
      } else if (!property.isNested()) {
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
      if (!property.isNested()) {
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
