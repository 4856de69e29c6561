package dev.lamina.integrations.spring.code;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** A field or method as class files name it, with a type such as {@code shop/Mailer}. */
record Member(String type, String name, String descriptor) {
  static Member of(Field field) {
    return new Member(
        Type.getInternalName(field.getDeclaringClass()),
        field.getName(),
        Type.getDescriptor(field.getType()));
  }

  static Member of(Method method) {
    return new Member(
        Type.getInternalName(method.getDeclaringClass()),
        method.getName(),
        Type.getMethodDescriptor(method));
  }

  /** Returns the member as code names it that reaches it through another type. */
  Member in(String otherType) {
    return new Member(otherType, name, descriptor);
  }

  boolean isInJdk() {
    return type.startsWith("java/") || type.startsWith("[");
  }

  /** Returns the field of this name that a class declares or inherits. */
  @Nullable Field fieldIn(Class<?> start) {
    for (Class<?> each = start; each != null; each = each.getSuperclass()) {
      try {
        return each.getDeclaredField(name);
      } catch (NoSuchFieldException e) {
        // A superclass may have it.
      } catch (LinkageError e) {
        return null;
      }
    }
    return null;
  }

  /** Loads the member's type as the code of another class would, without initializing it. */
  @Nullable Class<?> typeSeenFrom(Class<?> user) {
    try {
      return Class.forName(type.replace('/', '.'), false, user.getClassLoader());
    } catch (ClassNotFoundException | LinkageError e) {
      return null;
    }
  }
}
