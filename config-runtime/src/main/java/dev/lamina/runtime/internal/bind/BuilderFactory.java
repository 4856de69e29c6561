package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes an object through its type's static {@code builder()}, which keeps its own defaults. */
final class BuilderFactory implements ObjectFactory {
  /** The verbs of methods that copy an object, or that change part of a collection. */
  private static final List<String> OTHER_VERBS =
      List.of("from", "merge", "add", "put", "remove", "clear");

  private final Class<?> type;
  private final Method start;
  private final Method build;
  private final List<Member> members = new ArrayList<>();

  private BuilderFactory(Class<?> type, Method start, Method build) {
    this.type = type;
    this.start = start;
    this.build = build;
  }

  /** Returns null unless the type has a {@code builder()} whose {@code build()} gives that type. */
  static @Nullable ObjectFactory find(Generic type, Shapes shapes) throws IllegalAccessException {
    Method start;
    try {
      start = type.raw.getDeclaredMethod("builder");
    } catch (NoSuchMethodException none) {
      return null;
    }
    Class<?> builder = start.getReturnType();
    List<Method> methods = Modifier.isStatic(start.getModifiers()) ? methodsOf(builder) : List.of();
    for (Method build : methods) {
      // Lombok's @SuperBuilder declares build() with a type variable, which erases to a supertype.
      Class<?> built = build.getReturnType();
      if (build.getName().equals("build")
          && build.getParameterCount() == 0
          && (type.raw.isAssignableFrom(built) || built.isAssignableFrom(type.raw))) {
        shapes.open(start, type.raw);
        shapes.open(build, build.getDeclaringClass());
        BuilderFactory factory = new BuilderFactory(type.raw, start, build);
        factory.readMembers(methods, builderOf(type, start), shapes);
        return factory;
      }
    }
    return null;
  }

  /** The variables of {@code <T> Builder<T> builder()} stand for those of the type, in order. */
  private static Generic builderOf(Generic type, Method start) {
    Map<Type, Generic> variables = new HashMap<>();
    Type[] own = start.getTypeParameters();
    for (int i = 0; i < own.length && i < type.arguments.length; i++) {
      variables.put(own[i], type.arguments[i]);
    }
    return Generic.of(start.getGenericReturnType(), variables);
  }

  /**
   * They are sorted, since reflection has no order, and overloads must be chosen alike each time.
   */
  private static List<Method> methodsOf(Class<?> builder) {
    Set<Method> all = new LinkedHashSet<>(List.of(builder.getMethods()));
    for (Class<?> level = builder;
        level != null && !ObjectLayout.isJdk(level);
        level = level.getSuperclass()) {
      all.addAll(List.of(level.getDeclaredMethods()));
    }
    List<Method> methods = new ArrayList<>();
    for (Method method : all) {
      if ((method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0
          && !method.isSynthetic()
          && method.getDeclaringClass() != Object.class) {
        methods.add(method);
      }
    }
    methods.sort(Comparator.comparing(Method::getName).thenComparing(Method::toString));
    return methods;
  }

  private void readMembers(List<Method> methods, Generic builder, Shapes shapes)
      throws IllegalAccessException {
    Map<String, Method> setters = new LinkedHashMap<>();
    for (Method method : methods) {
      String name = propertyOf(method, builder.raw);
      Method other = setters.get(name);
      if (name != null && (other == null || fit(method, name) > fit(other, name))) {
        setters.put(name, method);
      }
    }
    for (Map.Entry<String, Method> entry : setters.entrySet()) {
      Method setter = entry.getValue();
      Field field = ObjectLayout.instanceField(type, entry.getKey());
      shapes.open(setter, setter.getDeclaringClass());
      if (field != null) {
        shapes.open(field, field.getDeclaringClass());
      }
      Map<Type, Generic> variables = builder.as(setter.getDeclaringClass()).variables();
      Generic taken = Generic.of(setter.getGenericParameterTypes()[0], variables);
      Member member = new Member(entry.getKey(), taken, field, setter, true, shapes);
      member.passToFactory(true, false);
      members.add(member);
    }
  }

  /**
   * Returns "host" for {@code host}, {@code setHost} or {@code withHost}, and null for no setter.
   */
  private @Nullable String propertyOf(Method method, Class<?> builder) {
    Class<?> result = method.getReturnType();
    String name = method.getName();
    if (method.getParameterCount() != 1
        || (result != void.class && !result.isAssignableFrom(builder))) {
      return null;
    } else if (ObjectLayout.instanceField(type, name) != null) {
      return name;
    }
    for (String verb : List.of("set", "with")) {
      if (startsWithWord(name, verb)) {
        return Character.toLowerCase(name.charAt(verb.length()))
            + name.substring(verb.length() + 1);
      }
    }
    boolean copies = name.equals("from") && method.getParameterTypes()[0].isAssignableFrom(type);
    return copies || OTHER_VERBS.stream().anyMatch(verb -> startsWithWord(name, verb))
        ? null
        : name;
  }

  private static boolean startsWithWord(String name, String word) {
    return name.length() > word.length()
        && name.startsWith(word)
        && Character.isUpperCase(name.charAt(word.length()));
  }

  /** Ranks overloads: best is the one that takes what the object holds. */
  private int fit(Method setter, String name) {
    Field field = ObjectLayout.instanceField(type, name);
    Class<?> taken = setter.getParameterTypes()[0];
    if (field != null && taken.isAssignableFrom(field.getType())) {
      return taken == field.getType() ? 3 : 2;
    }
    return Scalars.supports(taken)
            || (ObjectLayout.isJdk(taken) && !taken.getName().startsWith("java.util.function."))
        ? 1
        : 0;
  }

  @Override
  public List<Member> members() {
    return members;
  }

  @Override
  public boolean knowsRequiredMembers() {
    return false;
  }

  @Override
  public @Nullable Object create(Node section, Binder binder) throws ReflectiveOperationException {
    int errors = binder.errors();
    Map<Member, Object> given = new LinkedHashMap<>();
    for (Member member : members) {
      Object value = member.bindArgument(section, binder);
      if (value != null) {
        given.put(member, value);
      }
    }
    ObjectShape.reportUnknown(members, section, binder);
    if (binder.skipsAppCode() || binder.errors() > errors) {
      return null;
    }
    Object built = build(given);
    if (!type.isInstance(built)) {
      binder.error(
          section, "can't be bound, since build() gave no " + type.getName() + "; add a Converter");
      return null;
    }
    return completeDefaults(built, given, section, binder) ? build(given) : built;
  }

  /**
   * Checks what the builder has filled in, which only a built object shows. As in any class, a
   * collection or optional is empty rather than null. Returns whether such a value was added.
   */
  private boolean completeDefaults(
      Object built, Map<Member, Object> given, Node section, Binder binder) {
    int before = given.size();
    for (Member member : members) {
      if (member.field != null && !given.containsKey(member)) {
        Node node = member.nodeIn(section);
        Object value = Assignments.read(member.field, built);
        if (value == null && member.shape().element() != null) {
          value = member.shape().whenMissing(node, binder);
          if (value != null) {
            given.put(member, value);
          }
        }
        member.check(value, node, binder);
      }
    }
    return given.size() > before;
  }

  private Object build(Map<Member, Object> values) throws ReflectiveOperationException {
    Object builder = start.invoke(null);
    for (Map.Entry<Member, Object> value : values.entrySet()) {
      // A builder that is immutable itself returns the next one.
      Object next = Objects.requireNonNull(value.getKey().setter).invoke(builder, value.getValue());
      builder = start.getReturnType().isInstance(next) ? next : builder;
    }
    return build.invoke(builder);
  }
}
