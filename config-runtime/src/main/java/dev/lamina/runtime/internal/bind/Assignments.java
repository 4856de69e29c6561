package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes to an object's properties, held back until all of them are known to bind. */
final class Assignments {
  private record Write(Object target, Member member, Object value, Node node) {}

  private final List<Write> writes = new ArrayList<>();

  void plan(
      Object target, @Nullable SecondInstance second, Member member, Node node, Binder binder) {
    Object present = read(member.field, target);
    Shape shape = member.shape();
    // A nested object keeps the defaults that its owner gave it.
    ObjectShape nested = present == null ? null : shape.inPlaceAt(node);
    if (present != null
        && nested != null
        && nested.type().isInstance(present)
        && !isSharedConstant(present, target, nested.type())) {
      planNested(target, second, member, nested, present, node, binder);
      return;
    }
    int errors = binder.errors();
    Object value = member.bindIfGiven(node, binder);
    // A constructor that was written by hand does not assign Lombok's @Builder.Default.
    if (value == null
        && second != null
        && member.hasBuilderDefault()
        && isUnassigned(member, present)) {
      value = member.builderDefault(node, binder);
      value = Objects.equals(value, present) || isInlined(member) ? null : value;
    }
    if (value == null && present == null && member.field != null && shape.element() != null) {
      value = shape.whenMissing(node, binder);
    }
    if (binder.errors() > errors) {
      return;
    }
    member.check(value == null ? present : value, node, binder);
    if (value != null && isInlined(member)) {
      binder.error(node, "the field " + member.field + " is final; remove final, or use a record");
    } else if (value != null) {
      writes.add(new Write(target, member, value, node));
    }
  }

  private static boolean isUnassigned(Member member, @Nullable Object present) {
    return member.field != null && Objects.equals(present, zeroOf(member.field.getType()));
  }

  /** Returns what a field of a type holds before anything assigns it. */
  static @Nullable Object zeroOf(Class<?> type) {
    return Array.get(Array.newInstance(type, 1), 0);
  }

  private void planNested(
      Object target,
      @Nullable SecondInstance second,
      Member member,
      ObjectShape nested,
      Object present,
      Node node,
      Binder binder) {
    try {
      Object ofSecond = second == null ? null : second.read(member.field);
      if (second == null || ofSecond != present) {
        nested.plan(
            present, second == null ? null : new SecondInstance(ofSecond), node, binder, this);
        return;
      }
      // Others use that object too, so a copy of it takes the values.
      Object copy = nested.copyOf(present);
      nested.plan(copy, new SecondInstance(present), node, binder, this);
      writes.add(new Write(target, member, copy, node));
    } catch (NoSuchMethodException e) {
      binder.error(
          node,
          "can't be bound, since its default is an object that others share and that can't be copied; give "
              + present.getClass().getName()
              + " a constructor without parameters, or each owner a new one");
    } catch (ReflectiveOperationException | LinkageError e) {
      binder.thrown(node, target.getClass().getSimpleName(), e);
    }
  }

  /** Changing {@code retry = Retry.DEFAULT} in place would change it for everyone, and for good. */
  private static boolean isSharedConstant(Object present, Object owner, Class<?> type) {
    for (Class<?> holder : List.of(type, owner.getClass())) {
      for (Field field : holder.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers())
            && field.getType().isInstance(present)
            && field.trySetAccessible()
            && read(field, null) == present) {
          return true;
        }
      }
    }
    return false;
  }

  /** The compiler may have copied such a field's constant into the code that reads it. */
  static boolean isInlined(Member member) {
    Field field = member.field;
    return member.setter == null
        && field != null
        && Modifier.isFinal(field.getModifiers())
        && (field.getType().isPrimitive() || field.getType() == String.class);
  }

  static @Nullable Object read(@Nullable Field field, @Nullable Object target) {
    try {
      return field == null ? null : field.get(target);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was opened, but can't be read", e);
    }
  }

  /**
   * From Java 26 on, the JVM warns of a write to a final field, so one that changes nothing is left
   * out.
   */
  static void write(Field field, Object target, @Nullable Object value)
      throws IllegalAccessException {
    if (!Modifier.isFinal(field.getModifiers()) || !isInterchangeable(field.get(target), value)) {
      field.set(target, value);
    }
  }

  private static boolean isInterchangeable(@Nullable Object held, @Nullable Object value) {
    return held == value
        || (held != null
            && Scalars.supports(held.getClass())
            && !(held instanceof URL)
            && held.equals(value));
  }

  void apply(Binder binder) {
    for (Write write : writes) {
      Member member = write.member;
      try {
        if (member.setter != null) {
          member.setter.invoke(write.target, write.value);
        } else if (member.field != null) {
          write(member.field, write.target, write.value);
        }
      } catch (ReflectiveOperationException e) {
        binder.thrown(write.node, write.target.getClass().getSimpleName(), e);
      }
    }
  }
}
