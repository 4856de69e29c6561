package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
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
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * A property of a class as Spring Boot's binder sees it. At least one of its members is there.
 *
 * @param name in the dashed form
 */
record BeanProperty(
    String name,
    ResolvableType type,
    @Nullable Method getter,
    @Nullable Method setter,
    @Nullable Field field) {

  /** Returns the properties of a type by their uniform names. */
  static Map<Key, BeanProperty> allOf(ResolvableType owner) {
    Class<?> type = owner.toClass();
    Map<String, Method> getters = new TreeMap<>();
    Map<String, List<Method>> setters = new TreeMap<>();
    for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type, BeanProperty::isAccessor)) {
      String name = method.getName().replaceFirst("^(get|set|is)", "");
      if (method.getParameterCount() == 0) {
        getters.putIfAbsent(name, method);
      } else {
        setters.computeIfAbsent(name, any -> new ArrayList<>()).add(method);
      }
    }
    Map<Key, BeanProperty> properties = new LinkedHashMap<>();
    for (String name :
        Stream.concat(getters.keySet().stream(), setters.keySet().stream()).distinct().toList()) {
      Method getter = getters.get(name);
      List<Method> overloads = setters.getOrDefault(name, List.of());
      Method setter =
          overloads.stream()
              .filter(one -> getter != null && one.getParameterTypes()[0] == getter.getReturnType())
              .findFirst()
              .orElse(overloads.isEmpty() ? null : overloads.get(0));
      ResolvableType own =
          setter != null
              ? ResolvableType.forMethodParameter(setter, 0, type)
              : ResolvableType.forMethodReturnType(Objects.requireNonNull(getter), type);
      String plain = Character.toLowerCase(name.charAt(0)) + name.substring(1);
      properties.put(
          SpringNames.uniform(plain),
          new BeanProperty(
              dashed(plain), own, getter, setter, ReflectionUtils.findField(type, plain)));
    }
    // A record or another class that is bound by its constructor may have no getters.
    ReflectionUtils.doWithFields(
        type,
        field ->
            properties.putIfAbsent(
                SpringNames.uniform(field.getName()),
                new BeanProperty(
                    dashed(field.getName()),
                    ResolvableType.forField(field, type),
                    null,
                    null,
                    field)),
        field ->
            setters.isEmpty() && !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic());
    return properties;
  }

  private static String dashed(String name) {
    return name.replaceAll("(?<=[^_])([A-Z])", "-$1").replace('_', '-').toLowerCase(Locale.ROOT);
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

  /** Says whether a type is bound from all that is below its key, as a map or a list is. */
  static boolean isAggregate(ResolvableType type) {
    Class<?> raw = type.toClass();
    return raw.isArray()
        || Map.class.isAssignableFrom(raw)
        || Collection.class.isAssignableFrom(raw);
  }

  /** Says whether a type may have properties of its own. */
  static boolean isNested(ResolvableType type) {
    Class<?> raw = type.toClass();
    return !isAggregate(type)
        && !raw.isPrimitive()
        && !raw.isEnum()
        && !raw.getName().startsWith("java.");
  }

  /** Says whether making a value of a class runs none of the app's code. */
  static boolean isOfLibrary(Class<?> type) {
    return type.getName().startsWith("java.") || type.getName().startsWith("org.springframework.");
  }
}
