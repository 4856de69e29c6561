package dev.lamina.runtime.internal.bind;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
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
    KotlinMetadata metadata = KotlinMetadata.of(type.raw);
    if (metadata != null) {
      factory =
          KotlinConstructor.find(type, metadata, takesArguments ? List.of() : members, shapes);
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
      members.add(
          new Member(
              field.getName(),
              Generic.of(field.getGenericType(), type.variables()),
              field,
              null,
              true,
              shapes));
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
    ClassMembers reader = new ClassMembers(type, shapes);
    List<Member> parameters =
        constructor == null && constructors.length == 1
            ? reader.parametersOf(constructors[0])
            : null;
    if (parameters == null) {
      members.addAll(reader.properties());
    } else {
      members.addAll(parameters);
      constructor = constructors[0];
      takesArguments = true;
    }
  }
}
