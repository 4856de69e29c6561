package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** The singletons of one context that get values from its environment. Scanning makes no bean. */
final class Beans {
  final int singletonCount;
  final List<ValueMember> members = new ArrayList<>();
  final List<PropertiesBean> properties = new ArrayList<>();
  private final ConfigurableListableBeanFactory factory;

  private record Index(Snapshot snapshot, Map<Key, List<ValueMember>> byKey, Set<String> names) {}

  private volatile @Nullable Index index;

  Beans(
      ConfigurableApplicationContext context, Map<String, Object> singletons, int singletonCount) {
    this.singletonCount = singletonCount;
    this.factory = context.getBeanFactory();
    boolean isBoot = AppContext.isBoot(context);
    singletons.forEach(
        (name, singleton) -> {
          try {
            if (factory.containsBeanDefinition(name)) {
              add(context, name, targetOf(singleton), isBoot);
            }
          } catch (LinkageError | TypeNotPresentException lacksALibrary) {
            // Spring's own scan passes over such a class too.
          }
        });
  }

  private void add(
      ConfigurableApplicationContext context, String name, Object bean, boolean isBoot) {
    ValueMember.addAll(
        name, bean, ClassUtils.getUserClass(bean), factoryMethodOf(factory, name), members);
    PropertiesBean bound = isBoot ? PropertiesBean.of(context, name, bean) : null;
    if (bound != null) {
      properties.add(bound);
    }
  }

  static @Nullable Method factoryMethodOf(ConfigurableListableBeanFactory factory, String name) {
    return factory.containsBeanDefinition(name)
            && factory.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
        ? definition.getResolvedFactoryMethod()
        : null;
  }

  /** Returns the members of lazy and prototype beans, which will read whatever is set now. */
  List<ValueMember> membersToCome() {
    List<ValueMember> coming = new ArrayList<>();
    for (String name : factory.getBeanDefinitionNames()) {
      try {
        Class<?> type = factory.containsSingleton(name) ? null : factory.getType(name, false);
        if (type != null) {
          ValueMember.addAll(
              name, null, ClassUtils.getUserClass(type), factoryMethodOf(factory, name), coming);
        }
      } catch (LinkageError | RuntimeException cannotBeMade) {
        // Then it will read nothing.
      }
    }
    return coming;
  }

  /** A proxy's own fields are empty. */
  static Object targetOf(Object singleton) {
    Object bean = singleton;
    for (Object target; (target = AopProxyUtils.getSingletonTarget(bean)) != null; ) {
      bean = target;
    }
    return bean;
  }

  private Index index(AppContext app, ConfigurableApplicationContext context, Snapshot snapshot) {
    Index known = index;
    if (known == null || known.snapshot != snapshot) {
      Placeholders placeholders = new Placeholders(app.sources(context));
      known = new Index(snapshot, new HashMap<>(), new HashSet<>());
      for (ValueMember member : members) {
        for (String name : placeholders.expand(member::expression).names()) {
          known.names.add(name);
          known
              .byKey
              .computeIfAbsent(SpringNames.uniform(name), any -> new ArrayList<>())
              .add(member);
        }
      }
      index = known;
    }
    return known;
  }

  /** Returns those whose expressions name a key, also through the values of other keys. */
  List<ValueMember> membersReading(
      Key key, AppContext app, ConfigurableApplicationContext context, Snapshot snapshot) {
    return index(app, context, snapshot).byKey.getOrDefault(SpringNames.uniform(key), List.of());
  }

  Set<String> namesOfMembers(
      AppContext app, ConfigurableApplicationContext context, Snapshot snapshot) {
    return index(app, context, snapshot).names;
  }
}
