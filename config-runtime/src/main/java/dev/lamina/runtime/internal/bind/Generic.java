package dev.lamina.runtime.internal.bind;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A type whose variables are resolved. An array has its component as its one argument. */
final class Generic {
  final Class<?> raw;
  final Generic[] arguments;

  /** Whether it is a value class of Kotlin's, in a place that holds only what that wraps. */
  final boolean isUnboxed;

  private Generic(Class<?> raw, Generic... arguments) {
    this(raw, false, arguments);
  }

  private Generic(Class<?> raw, boolean isUnboxed, Generic[] arguments) {
    this.isUnboxed = isUnboxed;
    this.raw = raw;
    this.arguments = arguments;
  }

  static Generic unboxed(Class<?> valueClass) {
    return new Generic(valueClass, true, new Generic[0]);
  }

  static Generic of(Type type, Map<Type, Generic> variables) {
    if (type instanceof Class<?> plain) {
      return plain.isArray()
          ? new Generic(plain, of(plain.getComponentType(), variables))
          : new Generic(plain);
    } else if (type instanceof ParameterizedType parameterized) {
      Type[] given = parameterized.getActualTypeArguments();
      Generic[] arguments = new Generic[given.length];
      for (int i = 0; i < given.length; i++) {
        arguments[i] = of(given[i], variables);
      }
      return new Generic((Class<?>) parameterized.getRawType(), arguments);
    } else if (type instanceof GenericArrayType array) {
      Generic component = of(array.getGenericComponentType(), variables);
      return new Generic(component.raw.arrayType(), component);
    } else if (type instanceof WildcardType wildcard) {
      return of(wildcard.getUpperBounds()[0], variables);
    }
    Generic known = variables.get(type);
    if (known != null) {
      return known;
    }
    // Only the bound's class counts, since T extends Comparable<T> would never end.
    Type bound = ((TypeVariable<?>) type).getBounds()[0];
    return of(bound instanceof ParameterizedType self ? self.getRawType() : bound, variables);
  }

  static boolean hasVariable(Type type) {
    if (type instanceof Class) {
      return false;
    } else if (type instanceof ParameterizedType parameterized) {
      for (Type argument : parameterized.getActualTypeArguments()) {
        if (hasVariable(argument)) {
          return true;
        }
      }
      return false;
    } else if (type instanceof GenericArrayType array) {
      return hasVariable(array.getGenericComponentType());
    }
    return !(type instanceof WildcardType wildcard) || hasVariable(wildcard.getUpperBounds()[0]);
  }

  Generic argument(int position) {
    return position < arguments.length ? arguments[position] : new Generic(Object.class);
  }

  /** Returns what this type's variables stand for. */
  Map<Type, Generic> variables() {
    Map<Type, Generic> variables = new HashMap<>();
    for (int i = 0; i < arguments.length; i++) {
      variables.put(raw.getTypeParameters()[i], arguments[i]);
    }
    return variables;
  }

  /** Returns a direct subtype, with the type arguments that it passes on to this type. */
  Generic subtype(Class<?> subtype) {
    List<Type> parents = new ArrayList<>(List.of(subtype.getGenericInterfaces()));
    parents.add(subtype.getGenericSuperclass());
    Map<Type, Generic> passedOn = new HashMap<>();
    for (Type parent : parents) {
      if (parent instanceof ParameterizedType given && given.getRawType() == raw) {
        for (int i = 0; i < arguments.length; i++) {
          passedOn.put(given.getActualTypeArguments()[i], arguments[i]);
        }
      }
    }
    Generic[] own = new Generic[subtype.getTypeParameters().length];
    for (int i = 0; i < own.length; i++) {
      own[i] = of(subtype.getTypeParameters()[i], passedOn);
    }
    return new Generic(subtype, own);
  }

  /** Returns this type as one of its supertypes. */
  Generic as(Class<?> supertype) {
    // The JDK's collection interfaces pass their arguments on unchanged.
    if (raw == supertype || (raw.isInterface() && raw.getName().startsWith("java.util."))) {
      return this;
    }
    Class<?>[] interfaces = raw.getInterfaces();
    for (int i = 0; i < interfaces.length; i++) {
      if (supertype.isAssignableFrom(interfaces[i])) {
        return of(raw.getGenericInterfaces()[i], variables()).as(supertype);
      }
    }
    return of(raw.getGenericSuperclass(), variables()).as(supertype);
  }
}
