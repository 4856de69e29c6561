package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.BindResult;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.validation.ValidationBindHandler;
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
    return bind(version, BindHandler.DEFAULT);
  }

  @Override
  public @Nullable Converted partIn(ContextVersion version, Collection<Key> keys) {
    return isMap() ? bind(version, new ChangedEntries(keys)) : valueIn(version);
  }

  private boolean isMap() {
    return Map.class.isAssignableFrom(property.type().toClass());
  }

  /** Says whether a key, which is this property's or lies below it, has any part in its value. */
  boolean takes(Key key, ContextVersion version) {
    return ValueParts.takes(bean.keyOf(path), property.type(), key, version);
  }

  private @Nullable Converted bind(ContextVersion version, BindHandler handler) {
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
                          : bindable.withAnnotations(property.field().getAnnotations()),
                      handler);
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
    return (raw.isPrimitive() || raw.isEnum() || BeanProperty.isOfLibrary(raw))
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

  /**
   * A map's entries all go through the setter again, so none may be one that it has converted. Any
   * other value is replaced whole, which matters only for objects that several keys make up.
   */
  @Override
  public boolean hasStateBeyond(ContextVersion version) {
    Converted held = read();
    if (held == null || (!isMap() && version.valueOf(Key.of(bean.keyOf(path))) != null)) {
      return false;
    }
    Converted bound = valueIn(version);
    if (bound != null && !BoundObjects.areIn(bound.value())) {
      // A random entry that is no object is drawn again only by a change of its own key.
      List<Key> fixed = keysIn(version).stream().filter(key -> !version.isRandom(key)).toList();
      bound = isMap() ? partIn(version, fixed) : null;
    }
    return bound != null && !holds(held.value(), bound.value());
  }

  @Override
  public @Nullable Converted withChanges(Map<?, ?> own, Map<?, ?> from, Map<?, ?> to) {
    return isMap()
        ? new Converted(
            MapChanges.applyTo(
                own,
                property.type(),
                MapChanges.entriesNotIn(to, from),
                MapChanges.entriesNotIn(from, to)))
        : null;
  }

  @Override
  public @Nullable Object merge(
      @Nullable Object value, @Nullable Object own, ContextVersion ownVersion, ContextVersion now) {
    if (!(own instanceof Map<?, ?> entries) || !isMap()) {
      return Contents.asThreadSafeAs(own, value, property.type());
    }
    Set<Key> changed = ownVersion.keysThatDifferIn(now);
    Converted before = partIn(ownVersion, changed);
    Converted after = partIn(now, changed);
    return MapChanges.applyTo(
        entries,
        property.type(),
        before == null ? null : before.value(),
        after == null ? null : after.value());
  }

  @Override
  public boolean holds(@Nullable Object held, @Nullable Object value) {
    return BoundObjects.agree(held, value);
  }

  @Override
  public void write(@Nullable Object value) {
    Objects.requireNonNull(accessor).write(value);
  }

  @Override
  public Undo remember(ContextVersion now) {
    return Objects.requireNonNull(accessor).remember(isConverted(now));
  }

  private boolean isConverted(ContextVersion version) {
    try {
      Converted held = read();
      Converted bound = isSafeToTry(version) ? valueIn(version) : null;
      return held != null && bound != null && !holds(held.value(), bound.value());
    } catch (RuntimeException doesNotConvert) {
      return false;
    }
  }
}
