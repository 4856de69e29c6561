package dev.lamina.runtime.internal.bind;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What reflection says about a record or class: how to create it, and its members. */
final class ObjectLayout {
  final List<Member> members = new ArrayList<>();

  /** Null if the class can only be bound into. */
  @Nullable Constructor<?> constructor;

  /** Whether the members are the constructor's arguments, rather than set afterwards. */
  boolean takesArguments;

  /** What makes new objects in place of the constructor. The members above change existing ones. */
  @Nullable ObjectFactory factory;

  private final Generic type;
  private final Shapes shapes;

  ObjectLayout(Generic type, Shapes shapes) throws ReflectiveOperationException {
    this.type = type;
    this.shapes = shapes;
    if (type.raw.isRecord()) {
      readRecord();
    } else if (!isJdk(type.raw) && !type.raw.isInterface()) {
      readClass();
    }
    if (constructor != null) {
      shapes.open(constructor, type.raw);
    }
    if (!isJdk(type.raw)) {
      findFactory();
    }
  }

  private void findFactory() throws ReflectiveOperationException {
    for (Annotation annotation : type.raw.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("kotlin.Metadata")) {
        factory =
            KotlinConstructor.find(type, annotation, takesArguments ? List.of() : members, shapes);
      }
    }
    if (factory == null && (constructor == null || takesOwnBuilder(constructor))) {
      factory = BuilderFactory.find(type, shapes);
    }
  }

  /** With {@code -parameters}, {@code Mail(Builder builder)} looks like a way in, but is none. */
  private boolean takesOwnBuilder(Constructor<?> only) {
    try {
      return !type.raw.isRecord()
          && only.getParameterCount() == 1
          && only.getParameterTypes()[0] == type.raw.getDeclaredMethod("builder").getReturnType();
    } catch (NoSuchMethodException noBuilder) {
      return false;
    }
  }

  boolean canCreate() {
    return constructor != null || factory != null;
  }

  /** Returns the members of a new object. */
  List<Member> membersOfNew() {
    return factory == null ? members : factory.members();
  }

  /** Says what would let an object be created. */
  String remedy() {
    Constructor<?>[] all = type.raw.getDeclaredConstructors();
    boolean lacksOnlyNames =
        !isJdk(type.raw)
            && !Modifier.isAbstract(type.raw.getModifiers())
            && (!type.raw.isMemberClass() || Modifier.isStatic(type.raw.getModifiers()))
            && all.length == 1
            && all[0].getParameterCount() > 0
            && !all[0].getParameters()[0].isNamePresent();
    return (lacksOnlyNames ? "compile it with -parameters, " : "")
        + "make it a record, give it a constructor without parameters, a static builder() or a"
        + " static parse(String), or add a Converter";
  }

  /** Finds a field in a class or in those of its superclasses that are not the JDK's. */
  static @Nullable Field instanceField(Class<?> type, String name) {
    for (Class<?> level = type; level != null && !isJdk(level); level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (field.getName().equals(name) && !Modifier.isStatic(field.getModifiers())) {
          return field;
        }
      }
    }
    return null;
  }

  static boolean isJdk(Class<?> candidate) {
    ClassLoader loader = candidate.getClassLoader();
    return candidate.getModule().isNamed()
        && (loader == null || loader == ClassLoader.getPlatformClassLoader());
  }

  private void readRecord() throws ReflectiveOperationException {
    RecordComponent[] components = type.raw.getRecordComponents();
    Class<?>[] parameters = new Class<?>[components.length];
    for (int i = 0; i < components.length; i++) {
      // Annotations on a component are copied to its field, whatever their targets.
      Field field = type.raw.getDeclaredField(components[i].getName());
      parameters[i] = field.getType();
      members.add(member(field.getName(), field.getGenericType(), type, field, null));
    }
    constructor = type.raw.getDeclaredConstructor(parameters);
    takesArguments = true;
  }

  private void readClass() throws ReflectiveOperationException {
    Constructor<?>[] constructors =
        Modifier.isAbstract(type.raw.getModifiers())
            ? new Constructor<?>[0]
            : type.raw.getDeclaredConstructors();
    for (Constructor<?> candidate : constructors) {
      constructor = candidate.getParameterCount() == 0 ? candidate : constructor;
    }
    if (constructor == null && constructors.length == 1 && readParameters(constructors[0])) {
      constructor = constructors[0];
      takesArguments = true;
      return;
    }
    members.clear();
    Map<String, Member> byName = new LinkedHashMap<>();
    readProperties(type, byName);
    members.addAll(byName.values());
  }

  /** A class compiled with {@code -parameters} can be created like a record. */
  private boolean readParameters(Constructor<?> only) throws IllegalAccessException {
    for (Parameter parameter : only.getParameters()) {
      if (!parameter.isNamePresent() || parameter.isImplicit() || parameter.isSynthetic()) {
        return false;
      }
      Field field = null;
      for (Field candidate : type.raw.getDeclaredFields()) {
        field = candidate.getName().equals(parameter.getName()) ? candidate : field;
      }
      members.add(member(parameter.getName(), parameter.getParameterizedType(), type, field, null));
    }
    return true;
  }

  private void readProperties(Generic level, Map<String, Member> byName)
      throws IllegalAccessException {
    if (!isJdk(level.raw.getSuperclass())) {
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

  /** Prefers the overload that takes the field's own type. */
  private static @Nullable Method take(List<Method> setters, Field field) {
    Method best = null;
    for (Method setter : setters) {
      if (setter.getName().equalsIgnoreCase("set" + field.getName())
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
    Member member =
        new Member(name, Generic.of(declared, owner.variables()), field, setter, true, shapes);
    if (!owner.raw.isRecord()) {
      try {
        Method initializer = owner.raw.getDeclaredMethod("$default$" + name);
        shapes.open(initializer, owner.raw);
        member.initializeBy(initializer);
      } catch (NoSuchMethodException noBuilderDefault) {
        // Only Lombok writes such a method.
      }
    }
    return member;
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
