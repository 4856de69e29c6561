package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.code.SetterCode;
import dev.lamina.integrations.spring.slots.SetterSlot;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * A property of a class as Spring Boot's binder sees it. At least one of its members is there.
 *
 * @param name as in Java, such as {@code maxSize}
 * @param named the field of that name, which has the annotations
 */
record BeanProperty(
    String name,
    ResolvableType type,
    @Nullable Method getter,
    @Nullable Method setter,
    @Nullable Field named) {

  /**
   * Returns the properties of a class by their {@link #plain} names.
   *
   * @param declared the type under which it is bound, which may give its type arguments
   */
  static Map<String, BeanProperty> allOf(Class<?> type, ResolvableType declared) {
    Map<String, Method> getters = new TreeMap<>();
    Map<String, List<Method>> setters = new TreeMap<>();
    for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type, BeanProperty::isAccessor)) {
      String name = method.getName().substring(method.getName().startsWith("is") ? 2 : 3);
      if (method.getParameterCount() == 0) {
        getters.putIfAbsent(name, method);
      } else {
        setters.computeIfAbsent(name, any -> new ArrayList<>()).add(method);
      }
    }
    ResolvableType owner = declared.toClass() == type ? declared : ResolvableType.forClass(type);
    Map<String, BeanProperty> properties = new LinkedHashMap<>();
    for (String name :
        Stream.concat(getters.keySet().stream(), setters.keySet().stream()).distinct().toList()) {
      Method getter = getters.get(name);
      List<Method> overloads = setters.getOrDefault(name, List.of());
      Method setter =
          overloads.stream()
              .filter(one -> getter != null && one.getParameterTypes()[0] == getter.getReturnType())
              .findFirst()
              .orElse(overloads.isEmpty() ? null : overloads.get(0));
      properties.put(plain(name), of(name, owner, getter, setter));
    }
    // A record or another class that is bound by its constructor may have no getters.
    ReflectionUtils.doWithFields(
        type,
        field ->
            properties.putIfAbsent(
                plain(field.getName()),
                new BeanProperty(
                    field.getName(), ResolvableType.forField(field, owner), null, null, field)),
        field ->
            setters.isEmpty() && !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic());
    return properties;
  }

  /** Returns the property of a setter that has a {@code @Value}, and so may be private. */
  static BeanProperty ofSetter(Class<?> type, Method setter) {
    String name = setter.getName().substring(3);
    Method getter = ReflectionUtils.findMethod(type, "get" + name);
    return of(name, ResolvableType.forClass(type), getter, setter);
  }

  private static BeanProperty of(
      String capitalized, ResolvableType owner, @Nullable Method getter, @Nullable Method setter) {
    MethodParameter value =
        setter != null
            ? new MethodParameter(setter, 0)
            : new MethodParameter(Objects.requireNonNull(getter), -1);
    String name = StringUtils.uncapitalize(capitalized);
    return new BeanProperty(
        name,
        ResolvableType.forMethodParameter(value, owner),
        getter,
        setter,
        ReflectionUtils.findField(owner.toClass(), name));
  }

  /** Returns what the binder keeps of a property's name. */
  static String plain(String name) {
    return name.replace("-", "").replace("_", "").toLowerCase(Locale.ROOT);
  }

  private static boolean isAccessor(Method method) {
    int modifiers = method.getModifiers();
    return !Modifier.isPrivate(modifiers)
        && !Modifier.isProtected(modifiers)
        && !Modifier.isStatic(modifiers)
        && !method.isBridge()
        && method.getDeclaringClass() != Object.class
        && method.getName().matches(method.getParameterCount() == 0 ? "(get|is).+" : "set.+")
        && method.getParameterCount() < 2;
  }

  /** Returns the field that holds its value, whatever that is called, if it can be read. */
  @Nullable Field field() {
    return Stream.<@Nullable Field>of(
            setter == null ? null : SetterCode.of(setter).argumentField(),
            getter == null ? null : SetterCode.fieldReturnedBy(getter),
            named)
        .filter(one -> one != null && isAlike(one.getType()) && one.trySetAccessible())
        .findFirst()
        .orElse(null);
  }

  private boolean isAlike(Class<?> other) {
    return ClassUtils.isAssignable(type.toClass(), other)
        || ClassUtils.isAssignable(other, type.toClass());
  }

  /** Returns null if it has no setter that can be called. */
  @Nullable SetterSlot slotIn(Object owner) {
    boolean hasGetter =
        getter != null && isAlike(getter.getReturnType()) && getter.trySetAccessible();
    return setter != null && setter.trySetAccessible()
        ? new SetterSlot(owner, setter, hasGetter ? getter : null, field())
        : null;
  }

  static boolean isMap(ResolvableType type) {
    return Map.class.isAssignableFrom(type.toClass());
  }

  static boolean isList(ResolvableType type) {
    return type.isArray() || Collection.class.isAssignableFrom(type.toClass());
  }

  /**
   * Says whether keys below a value's own may be parts of it. In a map of texts, {@code client} and
   * {@code client.id} are two entries.
   */
  static boolean hasParts(ResolvableType type) {
    return isMap(type) || isList(type) || isNested(type) || type.toClass() == Object.class;
  }

  /** Says whether a type may have properties of its own. */
  static boolean isNested(ResolvableType type) {
    Class<?> raw = type.toClass();
    return !isMap(type)
        && !isList(type)
        && !raw.isPrimitive()
        && !raw.isEnum()
        && !raw.getName().startsWith("java.");
  }
}
