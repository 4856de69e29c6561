package dev.lamina.jmx.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import dev.lamina.jmx.export.JsonText;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Durations;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as JSON and reads them back, with a member for each component. It runs inside the
 * app, where an {@code ObjectMapper} must not (see {@link JsonText}). A reader skips the members
 * that it does not know, and takes those that are missing as empty, so that releases can differ.
 */
public final class ReportJson {
  /** The version of the reports, and of all that {@code --json} prints. */
  public static final int FORMAT = 1;

  /** The JDK makes them anew at each call, which is slow for a long list. */
  private static final Map<Class<?>, List<RecordComponent>> COMPONENTS = new ConcurrentHashMap<>();

  private static final Map<Class<?>, Object> EMPTY_VALUES =
      Map.of(
          String.class,
          "",
          List.class,
          List.of(),
          boolean.class,
          false,
          int.class,
          0,
          long.class,
          0L);

  private ReportJson() {}

  /** Returns one line. It takes records, maps, lists and plain values. */
  public static String write(Object report) {
    return JsonText.compact(json -> write(report, json));
  }

  public static String writeIndented(Object report) {
    return JsonText.indented(json -> write(report, json));
  }

  /** Returns the members of a record. A list or a record that is null is left out. */
  public static Map<String, @Nullable Object> membersOf(Record report) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    for (RecordComponent component : componentsOf(report.getClass())) {
      try {
        Object value = component.getAccessor().invoke(report);
        if (value != null
            || !(component.getType() == List.class || component.getType().isRecord())) {
          members.put(nameOf(component), value);
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
    return members;
  }

  private static List<RecordComponent> componentsOf(Class<?> type) {
    return COMPONENTS.computeIfAbsent(
        type,
        any -> {
          List<RecordComponent> components = List.of(type.getRecordComponents());
          components.forEach(one -> one.getAccessor().setAccessible(true));
          return components;
        });
  }

  /** {@code isHealthy} is {@code healthy}, and {@code newValue} is {@code new}. */
  private static String nameOf(RecordComponent component) {
    String name = component.getName();
    if (component.getType() == boolean.class && name.startsWith("is")) {
      return Character.toLowerCase(name.charAt(2)) + name.substring(3);
    } else if (name.endsWith("Value")) {
      return name.substring(0, name.length() - "Value".length());
    }
    return component.getType() == Verdict.Kind.class ? "verdict" : name;
  }

  /** A constant without words of its own is written as {@code not-set}. */
  private static String wordOf(Enum<?> constant) {
    return constant.toString().equals(constant.name())
        ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
        : constant.toString();
  }

  private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
    if (value instanceof Record report) {
      write(membersOf(report), json);
    } else if (value instanceof Map<?, ?> members) {
      json.writeStartObject();
      for (Map.Entry<?, ?> member : members.entrySet()) {
        json.writeFieldName(String.valueOf(member.getKey()));
        write(member.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof JsonNode tree) {
      JsonText.copy(tree, json);
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof Number number) {
      json.writeNumber(number.longValue());
    } else if (value instanceof Enum<?> constant) {
      json.writeString(wordOf(constant));
    } else if (value instanceof Duration duration) {
      json.writeString(Durations.format(duration));
    } else {
      json.writeString(value == null ? null : value.toString());
    }
  }

  /**
   * Reads a record.
   *
   * @throws IllegalArgumentException that quotes nothing of the text, which may hold a secret
   */
  public static <R extends Record> R read(Class<R> type, String text) {
    try (JsonParser json = JsonText.parser(text)) {
      json.nextToken();
      return type.cast(readRecord(type, json));
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      throw new IllegalArgumentException(
          "that is not the JSON of a " + type.getSimpleName() + "; use the lamina.jar of that JVM");
    }
  }

  private static Object readRecord(Class<?> type, JsonParser json)
      throws IOException, ReflectiveOperationException {
    require(json.currentToken() == JsonToken.START_OBJECT);
    List<RecordComponent> components = componentsOf(type);
    List<String> names = components.stream().map(ReportJson::nameOf).toList();
    @Nullable Object[] values =
        components.stream().map(one -> EMPTY_VALUES.get(one.getType())).toArray();
    while (json.nextToken() != JsonToken.END_OBJECT) {
      int index = names.indexOf(json.currentName());
      if (json.nextToken() == JsonToken.VALUE_NULL && index >= 0) {
        values[index] = null;
      } else if (index >= 0) {
        values[index] = read(components.get(index).getGenericType(), json);
      } else {
        json.skipChildren();
      }
    }
    return type.getConstructor(
            components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
        .newInstance(values);
  }

  private static Object read(Type type, JsonParser json)
      throws IOException, ReflectiveOperationException {
    if (type instanceof ParameterizedType list) {
      require(json.currentToken() == JsonToken.START_ARRAY);
      List<Object> items = new ArrayList<>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(list.getActualTypeArguments()[0], json));
      }
      return items;
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isRecord()) {
      return readRecord(plain, json);
    }
    require(json.currentToken().isScalarValue());
    String text = json.getText();
    if (plain.isEnum()) {
      return Stream.of(plain.getEnumConstants())
          .filter(one -> wordOf((Enum<?>) one).equals(text))
          .findFirst()
          .orElseThrow();
    }
    return switch (plain.getSimpleName()) {
      case "boolean" -> json.getBooleanValue();
      case "int" -> json.getIntValue();
      case "long" -> json.getLongValue();
      case "Instant" -> Instant.parse(text);
      case "Duration" -> Durations.parse(text);

      default -> text;
    };
  }

  private static void require(boolean hasTheRightType) throws IOException {
    if (!hasTheRightType) {
      throw new IOException("a member has the wrong type");
    }
  }
}
