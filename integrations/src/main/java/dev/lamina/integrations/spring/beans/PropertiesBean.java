package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.slots.EntrySlot;
import dev.lamina.runtime.internal.keys.Key;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.validation.Validator;
import org.springframework.validation.annotation.Validated;

/** A bean with {@code @ConfigurationProperties}. Only Boot apps load this class. */
final class PropertiesBean {
  private static final int DEEPEST_LISTED = 4;

  final BeanObject bean;
  final ConfigurationPropertyName prefix;
  final Key uniformPrefix;
  final ResolvableType type;
  final boolean isBoundByConstructor;

  /** Why its properties are not written, or null if they may be. */
  final @Nullable String whyLeftAlone;

  final Supplier<BootBinder> boot;
  private final ConfigurationProperties annotation;
  private final Annotation[] annotations;
  private final Map<List<Object>, Map<String, BeanProperty>> byType = new ConcurrentHashMap<>();
  private final Map<String, Boolean> safeMaps = new ConcurrentHashMap<>();

  private PropertiesBean(
      BeanObject bean, ConfigurationProperties annotation, Supplier<BootBinder> boot) {
    this.bean = bean;
    this.boot = boot;
    this.annotation = annotation;
    this.annotations =
        Stream.concat(Stream.of(annotation), Stream.ofNullable(find(bean, Validated.class)))
            .toArray(Annotation[]::new);
    this.prefix = ConfigurationPropertyName.of(annotation.prefix());
    this.uniformPrefix = SpringNames.uniform(annotation.prefix());
    this.type =
        bean.factoryMethod != null && bean.factoryMethod.getReturnType() == bean.type
            ? ResolvableType.forMethodReturnType(bean.factoryMethod)
            : ResolvableType.forClass(bean.type);
    // The attribute has another name in each major version of Boot, but the same value.
    this.isBoundByConstructor =
        bean.type.isRecord()
            || Stream.of(bean.definition.attributeNames())
                .anyMatch(
                    name ->
                        bean.definition.getAttribute(name) instanceof Enum<?> method
                            && method.name().equals("VALUE_OBJECT"));
    this.whyLeftAlone = whyLeftAlone();
  }

  /** Boot's own way to find this out fails for a bean that a post-processor has wrapped. */
  static @Nullable PropertiesBean of(BeanObject bean, Supplier<BootBinder> boot) {
    ConfigurationProperties annotation = find(bean, ConfigurationProperties.class);
    return annotation == null ? null : new PropertiesBean(bean, annotation, boot);
  }

  private static <A extends Annotation> @Nullable A find(BeanObject bean, Class<A> kind) {
    A ofMethod =
        bean.factoryMethod == null
            ? null
            : AnnotatedElementUtils.findMergedAnnotation(bean.factoryMethod, kind);
    return ofMethod != null
        ? ofMethod
        : AnnotatedElementUtils.findMergedAnnotation(bean.type, kind);
  }

  private @Nullable String whyLeftAlone() {
    if (isBoundByConstructor) {
      return "bound by its constructor";
    } else if (bean.object == null) {
      return "its bean has not been made";
    } else if (BeanObject.isHikari(bean.object)) {
      return "HikariCP takes only sizes and time-outs while it runs";
    } else if (bean.type.getName().startsWith("org.springframework.")) {
      return "Spring has copied its values at start";
    }
    boolean isWorker =
        bean.object instanceof AutoCloseable
            || ClassUtils.getAllInterfacesForClassAsSet(bean.type).stream()
                .anyMatch(
                    one ->
                        one.getName()
                            .matches(
                                "javax\\.sql\\..*|.*\\.(ConnectionFactory|Lifecycle|DisposableBean)"));
    // A @Bean method can bind any object, whose setters may do nothing once it is in use.
    return isWorker
            && !AnnotatedElementUtils.hasAnnotation(bean.type, ConfigurationProperties.class)
        ? "Lamina can't be sure that this object takes a change while it runs"
        : null;
  }

  /** Returns what Boot binds, with its annotations and without the bean. */
  Bindable<Object> bindable() {
    return Bindable.of(type).withAnnotations(annotations);
  }

  /** Returns the validators that Boot would have if an object were this bean. */
  List<Validator> validatorsOf(Object object) {
    return boot.get()
        .validatorsOf(
            Bindable.of(ResolvableType.forClass(ClassUtils.getUserClass(object)))
                .withAnnotations(annotations)
                .withExistingValue(object));
  }

  boolean refusesUnknownKeys() {
    return !annotation.ignoreUnknownFields();
  }

  Map<String, BeanProperty> propertiesOf(Class<?> actual, ResolvableType declared) {
    return byType.computeIfAbsent(
        List.of(actual, declared.toString()), any -> BeanProperty.allOf(actual, declared));
  }

  /** Keeps the answer, since finding it out may take as long as the map is large. */
  boolean canReplaceIn(Map<?, ?> map, String name) {
    return safeMaps.computeIfAbsent(
        name + System.identityHashCode(map), any -> EntrySlot.canReplaceIn(map));
  }

  /** Adds the keys of its properties, as far as they can be named. */
  void addKeys(Collection<Key> keys) {
    addKeys(type, Key.of(annotation.prefix()), 1, keys);
  }

  private void addKeys(ResolvableType owner, Key section, int depth, Collection<Key> keys) {
    for (BeanProperty property : propertiesOf(owner.toClass(), owner).values()) {
      Key key = section.resolve(SpringNames.dashed(property.name()));
      if (!BeanProperty.isNested(property.type())) {
        keys.add(key);
      } else if (depth < DEEPEST_LISTED
          && property.named() != null
          && !property.type().toClass().isInterface()) {
        addKeys(property.type(), key, depth + 1, keys);
      }
    }
  }
}
