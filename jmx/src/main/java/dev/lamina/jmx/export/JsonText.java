package dev.lamina.jmx.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes maps, lists, text, numbers and booleans as indented JSON that is safe for a terminal. */
public final class JsonText {
  private JsonText() {}

  public static String of(Object content) {
    StringWriter text = new StringWriter();
    DefaultIndenter indent = new DefaultIndenter("  ", "\n");
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(separators)
              .withObjectIndenter(indent)
              .withArrayIndenter(indent));
      write(content, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // JSON allows some terminal codes unescaped. The escapes of SafeText are valid JSON too.
    return text.toString().lines().map(SafeText::line).collect(Collectors.joining("\n"));
  }

  private static void write(@Nullable Object content, JsonGenerator json) throws IOException {
    if (content instanceof Map<?, ?> members) {
      json.writeStartObject();
      for (Map.Entry<?, ?> member : members.entrySet()) {
        json.writeFieldName(String.valueOf(member.getKey()));
        write(member.getValue(), json);
      }
      json.writeEndObject();
    } else if (content instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (content instanceof Optional<?> optional) {
      write(optional.orElse(null), json);
    } else {
      json.writeObject(content);
    }
  }
}
