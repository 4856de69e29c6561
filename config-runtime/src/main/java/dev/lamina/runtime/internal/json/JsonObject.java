package dev.lamina.runtime.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.ByteArrayOutputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A small tree over Jackson's streaming parser. Its errors never quote the input. */
public final class JsonObject {
  /** Says that the input is not the JSON that was expected. */
  public static final class Malformed extends IOException {
    private static final long serialVersionUID = 1L;

    public Malformed(String message) {
      super(message);
    }
  }

  // Callers bound the size of the whole input, and an encrypted cache is one long string.
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private final Map<String, Object> members = new LinkedHashMap<>();

  public static JsonObject parse(byte[] json) throws IOException {
    try (JsonParser parser = JSON.createParser(json)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new Malformed("it holds no JSON object");
      }
      JsonObject object = readObject(parser);
      if (parser.nextToken() != null) {
        throw new Malformed("there is more after the end of the JSON");
      }
      return object;
    } catch (JsonProcessingException e) {
      int line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
      throw new Malformed("line " + line + " is not valid JSON");
    } catch (CharConversionException | NumberFormatException e) {
      throw new Malformed("it is not valid JSON");
    }
  }

  private static JsonObject readObject(JsonParser parser) throws IOException {
    JsonObject object = new JsonObject();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String name = parser.currentName();
      if (parser.nextToken() != JsonToken.VALUE_NULL) {
        object.members.put(name, readValue(parser));
      }
    }
    return object;
  }

  private static Object readValue(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      return readObject(parser);
    } else if (token == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(readValue(parser));
      }
      return items;
    } else if (token == JsonToken.VALUE_NULL) {
      throw new Malformed("a list holds null");
    } else if (token.isBoolean()) {
      return parser.getBooleanValue();
    }
    return token.isNumeric() ? parser.getDecimalValue() : parser.getText();
  }

  /** Sets a member to text, a number, a boolean, an object, or a list of those. */
  public JsonObject with(String name, Object value) {
    members.put(name, value);
    return this;
  }

  public boolean has(String name) {
    return members.containsKey(name);
  }

  public String text(String name) throws Malformed {
    return as(String.class, members.get(name), name);
  }

  public String text(String name, String fallback) throws Malformed {
    return has(name) ? text(name) : fallback;
  }

  /** Returns a boolean, which is false when it is left out. */
  public boolean flag(String name) throws Malformed {
    return has(name) && as(Boolean.class, members.get(name), name);
  }

  /** Returns a whole number, which may be in quotes and is 0 when it is left out. */
  public long number(String name) throws Malformed {
    try {
      return has(name) ? Long.parseLong(String.valueOf(members.get(name))) : 0;
    } catch (NumberFormatException e) {
      throw new Malformed("\"" + name + "\" is not a whole number");
    }
  }

  public JsonObject object(String name) throws Malformed {
    return as(JsonObject.class, members.get(name), name);
  }

  public <T> List<T> list(String name, Class<T> itemType) throws Malformed {
    List<T> items = new ArrayList<>();
    for (Object item : as(List.class, members.get(name), name)) {
      items.add(as(itemType, item, name));
    }
    return items;
  }

  private static <T> T as(Class<T> type, @Nullable Object value, String name) throws Malformed {
    if (value == null || !type.isInstance(value)) {
      throw new Malformed(
          "\"" + name + "\" " + (value == null ? "is missing" : "has the wrong type"));
    }
    return type.cast(value);
  }

  /** Returns UTF-8 on one line. */
  public byte[] compact() throws IOException {
    return toBytes(false);
  }

  /** Returns UTF-8 that people can read. */
  public byte[] indented() throws IOException {
    return toBytes(true);
  }

  private byte[] toBytes(boolean indent) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      write(this, indent ? out.useDefaultPrettyPrinter() : out);
    }
    bytes.write('\n');
    return bytes.toByteArray();
  }

  private static void write(Object value, JsonGenerator out) throws IOException {
    if (value instanceof JsonObject object) {
      out.writeStartObject();
      for (Map.Entry<String, Object> member : object.members.entrySet()) {
        out.writeFieldName(member.getKey());
        write(member.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value instanceof Number) {
      out.writeNumber(new BigDecimal(value.toString()));
    } else {
      out.writeString((String) value);
    }
  }
}
