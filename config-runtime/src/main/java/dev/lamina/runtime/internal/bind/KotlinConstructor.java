package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes an object by Kotlin's primary constructor, then sets the properties of its body. */
final class KotlinConstructor implements ObjectFactory {
  /** The constructor's arguments, and after them the other properties. */
  private final List<Member> members = new ArrayList<>();

  private final Constructor<?> primary;

  /** Takes, after the arguments, a bit for each that is left to its default, and a marker. */
  private final @Nullable Constructor<?> withDefaults;

  /**
   * Kotlin adds a constructor without parameters if all have defaults. Such a class is also a Java
   * class with properties, so the rules for those hold for the defaults that it assigns.
   */
  private final boolean isBean;

  private KotlinConstructor(
      Constructor<?> primary, @Nullable Constructor<?> withDefaults, boolean isBean) {
    this.primary = primary;
    this.withDefaults = withDefaults;
    this.isBean = isBean;
  }

  /**
   * Returns null for a class that the rules for Java bind as well, or whose constructor has other
   * parameters than were declared, as with an inner class.
   */
  static @Nullable ObjectFactory find(
      Generic type, KotlinMetadata metadata, List<Member> properties, Shapes shapes)
      throws ReflectiveOperationException {

    if (metadata.isObject()) {
      Field instance = type.raw.getDeclaredField("INSTANCE");
      shapes.open(instance, type.raw);
      return new KotlinObject(instance);
    }
    List<KotlinMetadata.Argument> arguments = metadata.arguments();
    Constructor<?> primary = null;
    boolean isBean = false;
    for (Constructor<?> candidate : type.raw.getDeclaredConstructors()) {
      MethodType signature = MethodType.methodType(void.class, candidate.getParameterTypes());
      primary =
          signature.toMethodDescriptorString().equals(metadata.descriptor()) ? candidate : primary;
      isBean |= candidate.getParameterCount() == 0;
    }
    // Where it takes a value class, it is private, and the metadata names one that calls it.
    Constructor<?> annotated = primary;
    if (primary != null && endsInMarker(primary)) {
      primary =
          type.raw.getDeclaredConstructor(
              Arrays.copyOf(primary.getParameterTypes(), primary.getParameterCount() - 1));
    }
    if (annotated == null
        || primary == null
        || primary.getParameterCount() != arguments.size()
        || Modifier.isAbstract(type.raw.getModifiers())
        || (isBean && !needsConstructor(type.raw, arguments))) {
      return null;
    }
    shapes.open(primary, type.raw);
    KotlinConstructor factory =
        new KotlinConstructor(primary, withDefaults(primary, shapes), isBean);
    factory.readMembers(type, arguments, annotated, properties, shapes);
    return factory;
  }

  /**
   * Plug-ins add synthetic constructors too, as kotlinx.serialization does, with markers of their
   * own.
   */
  private static boolean endsInMarker(Constructor<?> constructor) {
    Class<?>[] types = constructor.getParameterTypes();
    return types.length > 0
        && types[types.length - 1].getName().equals("kotlin.jvm.internal.DefaultConstructorMarker");
  }

  /** A constructor without parameters that the author wrote holds the defaults that were meant. */
  private static boolean needsConstructor(Class<?> type, List<KotlinMetadata.Argument> arguments) {
    return arguments.stream().allMatch(KotlinMetadata.Argument::hasDefault)
        && arguments.stream()
            .map(argument -> ObjectLayout.instanceField(type, argument.name()))
            .anyMatch(field -> field == null || Modifier.isFinal(field.getModifiers()));
  }

  private static @Nullable Constructor<?> withDefaults(Constructor<?> primary, Shapes shapes)
      throws IllegalAccessException {
    int count = primary.getParameterCount();
    for (Constructor<?> candidate : primary.getDeclaringClass().getDeclaredConstructors()) {
      Class<?>[] types = candidate.getParameterTypes();
      if (endsInMarker(candidate)
          && types.length == count + (count + Integer.SIZE - 1) / Integer.SIZE + 1
          && types[count] == int.class
          && Arrays.equals(Arrays.copyOf(types, count), primary.getParameterTypes())) {
        shapes.open(candidate, primary.getDeclaringClass());
        return candidate;
      }
    }
    return null;
  }

  private void readMembers(
      Generic type,
      List<KotlinMetadata.Argument> arguments,
      Constructor<?> annotated,
      List<Member> properties,
      Shapes shapes)
      throws IllegalAccessException {
    Set<@Nullable Field> taken = new HashSet<>();
    for (int i = 0; i < arguments.size(); i++) {
      KotlinMetadata.Argument argument = arguments.get(i);
      Parameter parameter = primary.getParameters()[i];
      Field field = ObjectLayout.instanceField(type.raw, argument.name());
      if (field != null) {
        shapes.open(field, field.getDeclaringClass());
        taken.add(field);
      }
      Generic declared =
          KotlinValueClass.declared(
              argument.type(),
              Generic.of(parameter.getParameterizedType(), type.variables()),
              type.raw);
      Member member = new Member(argument.name(), declared, field, null, true, shapes);
      // Kotlin puts a constraint on the parameter, unless it is written as @field:Min.
      member.read(
          Stream.of(parameter, annotated.getParameters()[i])
              .flatMap(one -> Stream.of(one.getAnnotations()))
              .distinct()
              .filter(one -> field == null || !field.isAnnotationPresent(one.annotationType()))
              .toArray(Annotation[]::new));
      member.passToFactory(argument.hasDefault() && withDefaults != null, argument.isNullable());
      members.add(member);
    }
    for (Member property : properties) {
      if (!taken.contains(property.field) && (isBean || property.setter != null)) {
        members.add(property);
      }
    }
  }

  @Override
  public List<Member> members() {
    return members;
  }

  @Override
  public boolean knowsRequiredMembers() {
    return true;
  }

  @Override
  public @Nullable Object create(Node section, Binder binder) throws ReflectiveOperationException {
    int errors = binder.errors();
    @Nullable Object[] arguments = new Object[primary.getParameterCount()];
    List<Member> body = members.subList(arguments.length, members.size());
    List<Member> later = new ArrayList<>(body);
    List<Member> defaulted = new ArrayList<>();
    for (int i = 0; i < arguments.length; i++) {
      Member member = members.get(i);
      boolean isProperty = isBean && member.field != null;
      if (!isProperty || member.shape().inPlaceAt(member.nodeIn(section)) == null) {
        arguments[i] = member.bindArgument(section, binder);
      }
      if (arguments[i] == null && member.hasOwnDefault() && member.field != null) {
        (isProperty ? later : defaulted).add(member);
      }
    }
    if (!binder.runsAppCode()) {
      ObjectShape.checkValues(body, section, binder);
    }
    ObjectShape.reportUnknown(members, section, binder);
    if (binder.skipsAppCode() || binder.errors() > errors) {
      return null;
    }
    Object created = construct(arguments);
    for (Member member : defaulted) {
      member.check(Assignments.read(member.field, created), member.nodeIn(section), binder);
    }
    boolean writesNested =
        later.stream().anyMatch(member -> member.shape().inPlaceAt(member.nodeIn(section)) != null);
    SecondInstance second = new SecondInstance(writesNested ? construct(arguments) : null);
    Assignments assignments = new Assignments();
    for (Member member : later) {
      assignments.plan(created, second, member, member.nodeToBind(section, binder), binder);
    }
    if (binder.errors() == errors) {
      assignments.apply(binder);
    }
    return created;
  }

  private Object construct(@Nullable Object[] given) throws ReflectiveOperationException {
    if (withDefaults == null) {
      return primary.newInstance(given);
    }
    @Nullable Object[] all = Arrays.copyOf(given, withDefaults.getParameterCount());
    int[] masks = new int[all.length - given.length - 1];
    for (int i = 0; i < given.length; i++) {
      if (given[i] == null && members.get(i).hasOwnDefault()) {
        masks[i / Integer.SIZE] |= 1 << (i % Integer.SIZE);
        all[i] = Assignments.zeroOf(primary.getParameterTypes()[i]);
      }
    }
    for (int i = 0; i < masks.length; i++) {
      all[given.length + i] = masks[i];
    }
    return withDefaults.newInstance(all);
  }
}
