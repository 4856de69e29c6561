package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindResult;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.validation.ValidationBindHandler;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.validation.Validator;

/**
 * One property of a properties bean, which is bound alone and written by its setter. To bind the
 * whole bean again would call all setters, and change its lists and maps in place.
 */
class PropertyTarget implements Target {
  final PropertiesBean bean;

  /** From the bean to the property. */
  final List<BeanProperty> path;

  private final BeanProperty property;
  private final @Nullable Accessor accessor;

  PropertyTarget(PropertiesBean bean, List<BeanProperty> path) {
    this(bean, path, Set.of());
  }

  /** A part that was missing until Lamina set it, and so has a last write, remains one target. */
  PropertyTarget(PropertiesBean bean, List<BeanProperty> wholePath, Set<String> writtenIds) {
    this.bean = bean;
    // Getters are called only in a bean that is a plain holder of values.
    Object owner = BeanUse.isPlainHolder(bean) ? bean.bean : null;
    int last = owner == null ? wholePath.size() - 1 : 0;
    for (Object next;
        owner != null
            && last < wholePath.size() - 1
            && !writtenIds.contains(idOf(bean, wholePath.subList(0, last + 1)))
            && (next = mutablePart(owner, wholePath.get(last))) != null;
        last++) {
      owner = next;
    }
    this.path = wholePath.subList(0, last + 1);
    this.property = path.get(last);
    this.accessor = owner == null ? null : Accessor.of(owner, property);
  }

  /** Returns null for a part that is missing, or is a record or the like. It is then set whole. */
  private static @Nullable Object mutablePart(Object owner, BeanProperty part) {
    Accessor accessor = Accessor.of(owner, part);
    Converted value = accessor.isOpen() ? accessor.read() : null;
    Class<?> type = part.type().toClass();
    boolean isValueObject =
        !ClassUtils.hasConstructor(type)
            && BeanProperty.allOf(part.type()).values().stream()
                .allMatch(one -> one.setter() == null);
    return value == null || type.isRecord() || isValueObject ? null : value.value();
  }

  @Override
  public String id() {
    return idOf(bean, path);
  }

  private static String idOf(PropertiesBean bean, List<BeanProperty> path) {
    return bean.beanName + " " + bean.keyOf(path);
  }

  @Override
  public String name() {
    return bean.nameOf(path);
  }

  @Override
  public List<Key> keysIn(ContextVersion version) {
    return version.keysUnder(bean.keyOf(path));
  }

  @Override
  public @Nullable Converted valueIn(ContextVersion version) {
    return version.read(
        () -> {
          BootBinder boot = new BootBinder(bean.context);
          if (bean.isBoundByConstructor()) {
            Validator[] validators = boot.validatorsOf(bean.bindable()).toArray(Validator[]::new);
            Object unused =
                boot.binder()
                    .bindOrCreate(
                        bean.prefix, bean.bindable(), new ValidationBindHandler(validators));
            return null;
          }
          Bindable<Object> bindable = Bindable.of(property.type());
          BindResult<Object> result =
              boot.binder()
                  .bind(
                      bean.keyOf(path),
                      property.field() == null
                          ? bindable
                          : bindable.withAnnotations(property.field().getAnnotations()));
          return result.isBound() ? new Converted(result.get()) : null;
        });
  }

  @Override
  public String typeName() {
    return property.type().toString();
  }

  /** Binding objects of the app's own types runs their constructors and setters. */
  @Override
  public boolean isSafeToTry(ContextVersion version) {
    return isOfLibraryTypes(property.type());
  }

  private static boolean isOfLibraryTypes(ResolvableType type) {
    Class<?> raw = type.isArray() ? type.getComponentType().toClass() : type.toClass();
    return (raw.isPrimitive()
            || raw.isEnum()
            || raw.getName().matches("(java|org\\.springframework)\\..*"))
        && (raw.isEnum()
            || Stream.of(type.getGenerics()).allMatch(PropertyTarget::isOfLibraryTypes));
  }

  @Override
  public @Nullable String whyNotLive() {
    if (accessor == null) {
      return BeanUse.whyNoPlainHolder(bean);
    } else if (accessor.setter() == null) {
      return "it has no setter";
    } else if (!accessor.isOpen()) {
      return "its package is not open";
    } else if (accessor.read() == null
        || (accessor.field() != null && Modifier.isFinal(accessor.field().getModifiers()))) {
      return "its value could not be put back";
    }
    return BeanUse.isOnlyCopiedFrom(bean) ? "@Bean methods have only copied from it" : null;
  }

  @Override
  public @Nullable Converted read() {
    return Objects.requireNonNull(accessor).read();
  }

  /** The binder adds to a map, so entries that the class or the app has put there stay. */
  @Override
  public @Nullable Object merge(
      @Nullable Object value,
      @Nullable Object own,
      ContextVersion ownVersion,
      ContextVersion lasting) {
    if (!(own instanceof Map<?, ?> entries) || !(value instanceof Map<?, ?> bound)) {
      return value;
    }
    Class<?> type = property.type().toClass();
    Map<Object, Object> merged =
        type.isInterface() && type.isInstance(Contents.copyOf(entries))
            ? CollectionFactory.createApproximateMap(entries, entries.size())
            : CollectionFactory.createMap(
                type, property.type().asMap().resolveGeneric(0), entries.size());
    merged.putAll(entries);
    Converted earlier = textIn(ownVersion).equals(textIn(lasting)) ? null : valueIn(ownVersion);
    if (earlier != null && earlier.value() instanceof Map<?, ?> configured) {
      configured.keySet().stream().filter(key -> !bound.containsKey(key)).forEach(merged::remove);
    }
    merged.putAll(bound);
    return merged;
  }

  @Override
  public boolean holds(@Nullable Object held, @Nullable Object value) {
    if (held instanceof Map<?, ?> all && value instanceof Map<?, ?> configured) {
      return all.entrySet().containsAll(configured.entrySet());
    }
    return Contents.areSame(held, value);
  }

  @Override
  public void write(@Nullable Object value) {
    Objects.requireNonNull(accessor).write(value);
  }

  @Override
  public Undo remember(ContextVersion now) {
    return Objects.requireNonNull(accessor).remember();
  }
}
