package dev.lamina.agent.mbean;

import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.text.Nearest;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** An attribute that can be read and written, and whose type can be made from a key. */
record WritableAttribute(MBeanServer server, ObjectName mbean, String name, Shape shape) {
  /** Its message has the cause and the remedy, and no value. */
  static final class Unusable extends Exception {
    private static final long serialVersionUID = 1L;

    Unusable(String message) {
      super(message, null, false, false);
    }
  }

  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          byte.class,
          char.class,
          short.class,
          int.class,
          long.class,
          float.class,
          double.class);

  static WritableAttribute find(MBeanServer server, ObjectName mbean, String name, Shapes shapes)
      throws JMException, Unusable {
    MBeanAttributeInfo info = named(name, server.getMBeanInfo(mbean).getAttributes());
    if (!info.isWritable()) {
      throw new Unusable("is read-only; name a writable attribute");
    } else if (!info.isReadable()) {
      throw new Unusable("can't be read, so its value could not be given back; remove the rule");
    }
    Class<?> type = typeOf(info.getType(), server, mbean);
    if (type == null
        || shapes.of(type.isArray() ? type.getComponentType() : type).form() != Shape.Form.VALUE) {
      throw new Unusable(
          "is a " + info.getType() + ", which can't be made from text; remove the rule");
    }
    return new WritableAttribute(server, mbean, info.getName(), shapes.of(type));
  }

  /** Tomcat's names start with a small letter and most others with a capital, so either will do. */
  private static MBeanAttributeInfo named(String name, MBeanAttributeInfo[] all) throws Unusable {
    List<MBeanAttributeInfo> alike =
        Arrays.stream(all).filter(one -> one.getName().equalsIgnoreCase(name)).toList();
    for (MBeanAttributeInfo one : alike) {
      if (alike.size() == 1 || one.getName().equals(name)) {
        return one;
      }
    }
    List<String> names = Arrays.stream(all).map(MBeanAttributeInfo::getName).toList();
    throw new Unusable(
        "does not exist; "
            + Nearest.remedy(name, names, "correct the attribute, or narrow the mbean"));
  }

  private static @Nullable Class<?> typeOf(String name, MBeanServer server, ObjectName mbean)
      throws JMException {
    for (Class<?> primitive : PRIMITIVES) {
      if (primitive.getName().equals(name)) {
        return primitive;
      }
    }
    try {
      return Class.forName(
          name, false, name.startsWith("java.") ? null : server.getClassLoaderFor(mbean));
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  /** An array is copied, since a setter may fill the one that the getter has handed out. */
  @Nullable Object read() throws JMException {
    return copyOf(server.getAttribute(mbean, name));
  }

  void write(@Nullable Object value) throws JMException {
    server.setAttribute(mbean, new Attribute(name, copyOf(value)));
  }

  private static @Nullable Object copyOf(@Nullable Object value) {
    if (value == null || !value.getClass().isArray()) {
      return value;
    }
    int length = Array.getLength(value);
    Object copy = Array.newInstance(value.getClass().getComponentType(), length);
    System.arraycopy(value, 0, copy, 0, length);
    return copy;
  }
}
