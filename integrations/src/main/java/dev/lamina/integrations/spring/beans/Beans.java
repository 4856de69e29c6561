package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.code.AppClasses;
import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * The beans of one context that get values from its environment. Finding them makes no bean, and
 * each is examined only once. One that can't be understood costs only itself.
 */
final class Beans {
  /** One bean, with the places at which it gets values. */
  record Bean(String name, List<ValueInjection> members, @Nullable PropertiesBean properties) {}

  /** The singleton is null for a bean that is yet to be made. */
  private record Examined(@Nullable Object singleton, Bean bean, @Nullable String failure) {}

  final ConfigurableApplicationContext context;
  final AppClasses classes;
  private final AppContext app;
  private final Map<String, Examined> examined = new ConcurrentHashMap<>();
  private final Supplier<BootBinder> bootBinder;

  Beans(AppContext app, ConfigurableApplicationContext context) {
    this.app = app;
    this.context = context;
    this.classes = new AppClasses(context.getBeanFactory());
    this.bootBinder = SingletonSupplier.of(() -> new BootBinder(context));
  }

  List<Bean> singletons() {
    List<Bean> beans = new ArrayList<>();
    app.singletons(context).forEach((name, singleton) -> add(name, singleton, beans));
    return beans;
  }

  /** Returns the lazy, prototype and scoped beans, which will read whatever is set then. */
  List<Bean> toCome() {
    List<Bean> beans = new ArrayList<>();
    ConfigurableListableBeanFactory factory = context.getBeanFactory();
    for (String name : factory.getBeanDefinitionNames()) {
      if (!factory.containsSingleton(name)) {
        add(name, null, beans);
      }
    }
    return beans;
  }

  private void add(String name, @Nullable Object singleton, List<Bean> beans) {
    Examined known = examined.get(name);
    if (known == null || known.singleton != singleton) {
      known = examine(name, singleton);
      examined.put(name, known);
    }
    if (!known.bean.members.isEmpty() || known.bean.properties != null) {
      beans.add(known.bean);
    }
  }

  private Examined examine(String name, @Nullable Object singleton) {
    ConfigurableListableBeanFactory factory = context.getBeanFactory();
    Bean empty = new Bean(name, List.of(), null);
    try {
      Class<?> type =
          singleton != null
              ? singleton.getClass()
              : app.code()
                  .<@Nullable Class<?>>call(
                      name, "the factory of the bean " + name, () -> factory.getType(name, false));
      if (type == null) {
        return new Examined(null, empty, null);
      }
      BeanObject bean = new BeanObject(factory, name, singleton, type);
      PropertiesBean properties =
          AppContext.isBoot(context) ? PropertiesBean.of(bean, bootBinder) : null;
      return new Examined(singleton, new Bean(name, ValueInjection.allOf(bean), properties), null);
    } catch (NoClassDefFoundError | TypeNotPresentException lacksALibrary) {
      // Spring's own scan passes over such a class too.
      return new Examined(singleton, empty, null);
    } catch (RuntimeException | LinkageError e) {
      return new Examined(singleton, empty, singleton == null ? null : StackTraces.describe(e));
    }
  }

  /** Returns a row for each singleton that has been examined in vain. */
  List<SourceStatus> notUnderstood() {
    return examined.values().stream()
        .filter(one -> one.failure != null)
        .map(
            one ->
                SourceStatus.notUnderstood(
                    "app: the bean " + one.bean.name,
                    "changes don't reach it; reading it failed with " + one.failure))
        .toList();
  }
}
