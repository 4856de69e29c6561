package dev.lamina.runtime.internal.catalogue;

import dev.lamina.runtime.internal.catalogue.Defaults.Special;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import net.bytebuddy.jar.asm.Type;

/** The expressions that count as literals, such as {@code Duration.ofSeconds(30)}. */
final class Literals {
  /** Value types whose constants and factories depend on nothing but their arguments. */
  private static final Pattern VALUE_TYPE =
      Pattern.compile(
          "java/time/(Duration|Period|Local\\w+|Zone\\w+|Year\\w*|MonthDay|Instant)"
              + "|java/lang/(Boolean|Byte|Short|Integer|Long|Float|Double|Character)"
              + "|java/math/Big\\w+|java/net/URI|java/nio/file/Paths?|java/nio/charset/(Charset|StandardCharsets)"
              + "|java/util/(Locale|UUID)|dev/lamina/ByteSize");

  private static final Pattern FACTORY =
      Pattern.compile("of\\w*|valueOf|parse|create|get|forName|forLanguageTag|fromString");

  private Literals() {}

  static Object constant(String type, String name, ClassLoader loader) {
    try {
      Field field = load(type, loader).getDeclaredField(name);
      if (field.isEnumConstant()) {
        return new Defaults.Constant(name);
      }
      return VALUE_TYPE.matcher(type).matches() ? field.get(null) : Special.COMPUTED;
    } catch (ReflectiveOperationException | LinkageError e) {
      return Special.COMPUTED;
    }
  }

  static Object call(String type, String name, String descriptor, List<Object> arguments) {
    List<Object> items =
        arguments.size() == 1 && arguments.get(0) instanceof Object[] array
            ? Arrays.asList(array)
            : arguments;
    return switch (type + "." + name) {
      case "java/util/List.of",
          "java/util/Set.of",
          "java/util/EnumSet.of",
          "java/util/Collections.emptyList",
          "java/util/Collections.emptySet" ->
          descriptor.contains("Enum;[") ? Special.COMPUTED : items;
      case "java/util/Arrays.asList" -> arguments.get(0);
      case "java/util/Map.of", "java/util/Collections.emptyMap" -> pairs(arguments);
      case "java/util/Optional.of" -> arguments.get(0);
      case "java/util/Optional.empty" -> Special.NOTHING;
      case "java/util/regex/Pattern.compile" ->
          arguments.size() == 1 ? arguments.get(0) : Special.COMPUTED;
      default ->
          VALUE_TYPE.matcher(type).matches() && FACTORY.matcher(name).matches()
              ? evaluate(type, name, descriptor, arguments)
              : Special.COMPUTED;
    };
  }

  private static Object pairs(List<Object> arguments) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i + 1 < arguments.size(); i += 2) {
      map.put(arguments.get(i), arguments.get(i + 1));
    }
    return map;
  }

  private static Object evaluate(
      String type, String name, String descriptor, List<Object> arguments) {
    try {
      ClassLoader loader = Literals.class.getClassLoader();
      Class<?>[] parameters =
          MethodType.fromMethodDescriptorString(descriptor, loader).parameterArray();
      Object[] values = new Object[parameters.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = as(parameters[i], arguments.get(i));
      }
      return load(type, loader).getMethod(name, parameters).invoke(null, values);
    } catch (ReflectiveOperationException | RuntimeException e) {
      return Special.COMPUTED;
    }
  }

  /** Bytecode has one integer type for all the small ones, and our arrays have no type. */
  private static Object as(Class<?> type, Object value) {
    if (value instanceof Integer number && type == boolean.class) {
      return number != 0;
    } else if (value instanceof Integer number && type == char.class) {
      return (char) number.intValue();
    }
    return value instanceof Object[] array && type == String[].class
        ? Arrays.copyOf(array, array.length, String[].class)
        : value;
  }

  /** Knows a record's canonical constructor, a class's empty one, and a few of the JDK. */
  static Object create(String type, String descriptor, List<Object> arguments, ClassLoader loader) {
    if (type.matches("java/math/Big\\w+|java/io/File")
        && descriptor.equals("(Ljava/lang/String;)V")) {
      return arguments.get(0);
    } else if (type.startsWith("java/")) {
      // A collection made with new is mostly filled by the statements that follow.
      return Special.COMPUTED;
    }
    try {
      RecordComponent[] components = load(type, loader).getRecordComponents();
      Type[] canonical =
          Arrays.stream(components == null ? new RecordComponent[0] : components)
              .map(component -> Type.getType(component.getType()))
              .toArray(Type[]::new);
      if (!Arrays.equals(canonical, Type.getArgumentTypes(descriptor))) {
        return Special.COMPUTED;
      }
      List<Object> values = new ArrayList<>();
      for (int i = 0; components != null && i < components.length; i++) {
        values.add(as(components[i].getType(), arguments.get(i)));
      }
      return new Defaults.Created(values);
    } catch (ClassNotFoundException | LinkageError e) {
      return Special.COMPUTED;
    }
  }

  private static Class<?> load(String internalName, ClassLoader loader)
      throws ClassNotFoundException {
    return Class.forName(internalName.replace('/', '.'), false, loader);
  }
}
