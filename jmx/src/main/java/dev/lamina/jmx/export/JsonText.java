package dev.lamina.jmx.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.JsonRecyclerPools;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.io.StringWriter;
import java.util.stream.Collectors;

/**
 * Writes a tree as indented JSON that is safe for a terminal.
 *
 * <p>This runs inside the app too, so it uses no {@code ObjectMapper}, nor {@code
 * JsonNode.toString}, which creates one. A mapper loads hundreds of classes, and makes the JVM fix
 * its default time zone, which the app may still mean to choose.
 */
public final class JsonText {
  private JsonText() {}

  /** Returns the text without a last line break. A decimal keeps its digits, as in 12.50. */
  public static String of(JsonNode tree) {
    return indented(json -> copy(tree, json));
  }

  /** Writes one value. */
  public interface Writing {
    void to(JsonGenerator json) throws IOException;
  }

  public static void copy(JsonNode tree, JsonGenerator json) throws IOException {
    try (JsonParser tokens = tree.traverse()) {
      tokens.nextToken();
      json.copyCurrentStructure(tokens);
    }
  }

  public static String indented(Writing writing) {
    String text = compact(json -> writing.to(json.setPrettyPrinter(prettyPrinter())));
    // JSON allows some terminal codes unescaped. The escapes of SafeText are valid JSON too.
    return text.lines().map(SafeText::line).collect(Collectors.joining("\n"));
  }

  /** Returns one line, for a program. */
  public static String compact(Writing writing) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = factory().createGenerator(text)) {
      writing.to(json);
    } catch (IOException e) {
      // Jackson's message may quote a value, so neither it nor the exception is passed on.
      throw new IllegalStateException("JSON can't be written: " + e.getClass().getName());
    }
    return text.toString();
  }

  public static JsonParser parser(String text) throws IOException {
    return factory().createParser(text);
  }

  /** By default Jackson would leave its buffers in a thread-local of the caller's thread. */
  private static JsonFactory factory() {
    return JsonFactory.builder().recyclerPool(JsonRecyclerPools.nonRecyclingPool()).build();
  }

  private static DefaultPrettyPrinter prettyPrinter() {
    DefaultIndenter indent = new DefaultIndenter("  ", "\n");
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    return new DefaultPrettyPrinter(separators)
        .withObjectIndenter(indent)
        .withArrayIndenter(indent);
  }
}
