package dev.lamina.runtime.internal.bind;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the members of a class that is no record. */
final class ClassMembers {
  private final Generic type;
  private final Shapes shapes;

  ClassMembers(Generic type, Shapes shapes) {
    this.type = type;
    this.shapes = shapes;
  }

  /** A class compiled with {@code -parameters} can be created like a record. Others give null. */
  @Nullable List<Member> parametersOf(Constructor<?> only) throws IllegalAccessException {
    List<Member> members = new ArrayList<>();
    for (Parameter parameter : only.getParameters()) {
      if (!parameter.isNamePresent() || parameter.isImplicit() || parameter.isSynthetic()) {
        return null;
      }
      Field field = null;
      for (Field candidate : type.raw.getDeclaredFields()) {
        field = candidate.getName().equals(parameter.getName()) ? candidate : field;
      }
      members.add(member(parameter.getName(), parameter.getParameterizedType(), type, field, null));
    }
    return members;
  }

  /** Returns the fields and setters, those of superclasses first. */
  Collection<Member> properties() throws IllegalAccessException {
    Map<String, Member> byName = new LinkedHashMap<>();
    readProperties(type, byName);
    return byName.values();
  }

  private void readProperties(Generic level, Map<String, Member> byName)
      throws IllegalAccessException {
    if (!ObjectLayout.isJdk(level.raw.getSuperclass())) {
      readProperties(Generic.of(level.raw.getGenericSuperclass(), level.variables()), byName);
    }
    List<Method> setters = settersOf(level.raw);
    for (Field field : level.raw.getDeclaredFields()) {
      int modifiers = field.getModifiers();
      if (!Modifier.isStatic(modifiers)
          && !Modifier.isTransient(modifiers)
          && !field.isSynthetic()) {
        Method setter = take(setters, field);
        shapes.open(field, level.raw);
        byName.put(lower(field.getName()), property(field.getName(), level, field, setter));
      }
    }
    for (Method setter : setters) {
      String name = lower(setter.getName().substring(3, 4)) + setter.getName().substring(4);
      if (!byName.containsKey(lower(name))) {
        byName.put(lower(name), property(name, level, null, setter));
      }
    }
  }

  private static List<Method> settersOf(Class<?> owner) {
    List<Method> setters = new ArrayList<>();
    for (Method method : owner.getDeclaredMethods()) {
      String name = method.getName();
      if (name.length() > 3
          && name.startsWith("set")
          && Character.isUpperCase(name.charAt(3))
          && method.getParameterCount() == 1
          && !Modifier.isStatic(method.getModifiers())
          && !method.isSynthetic()) {
        // Reflection has no order of its own, and overloads must be chosen the same way each time.
        int position = 0;
        while (position < setters.size()
            && setters.get(position).toString().compareTo(method.toString()) < 0) {
          position++;
        }
        setters.add(position, method);
      }
    }
    return setters;
  }

  /**
   * Prefers the overload that takes the field's own type. Kotlin ends some names in a dash and a
   * hash.
   */
  private static @Nullable Method take(List<Method> setters, Field field) {
    Method best = null;
    for (Method setter : setters) {
      if (setter.getName().split("-", 2)[0].equalsIgnoreCase("set" + field.getName())
          && (best == null || setter.getParameterTypes()[0] == field.getType())) {
        best = setter;
      }
    }
    setters.remove(best);
    return best;
  }

  private Member property(
      String name, Generic owner, @Nullable Field field, @Nullable Method setter)
      throws IllegalAccessException {
    if (setter != null) {
      shapes.open(setter, owner.raw);
      return member(name, setter.getGenericParameterTypes()[0], owner, field, setter);
    }
    return member(name, field == null ? Object.class : field.getGenericType(), owner, field, null);
  }

  private Member member(
      String name, Type declared, Generic owner, @Nullable Field field, @Nullable Method setter)
      throws IllegalAccessException {
    Generic inJvm = Generic.of(declared, owner.variables());
    Generic real =
        field != null && field.getType() == inJvm.raw
            ? KotlinValueClass.declared(field, inJvm)
            : inJvm;
    Member member = new Member(name, real, field, setter, true, shapes);
    try {
      Method initializer = owner.raw.getDeclaredMethod("$default$" + name);
      shapes.open(initializer, owner.raw);
      member.initializeBy(initializer);
    } catch (NoSuchMethodException noBuilderDefault) {
      // Only Lombok writes such a method.
    }
    return member;
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
