package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.lamina.runtime.internal.keys.Key;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Generated files, written and read by other libraries wherever there is one. */
class RoundTripTest {
  private static final JsonFactory JACKSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  private static Arbitrary<String> textOf(int most, String... pieces) {
    return Arbitraries.of(pieces).list().ofMaxSize(most).map(list -> String.join("", list));
  }

  /** Values by a key of the form {@code section:name}. */
  @Provide
  Arbitrary<Map<String, String>> settings() {
    var name = Arbitraries.strings().withCharRange('a', 'd').ofMinLength(1).ofMaxLength(2);
    var value =
        textOf(
            8, "a", "0", " ", "\t", "\n", "\"", "'", "\\", "#", ";", ":", "=", "&", "<", "]]>",
            "${", "$", "}", "- ", "*", "!", "é", "😀", "null", "~");
    return Arbitraries.maps(name.flatMap(section -> name.map(key -> section + ":" + key)), value)
        .ofMaxSize(8);
  }

  private static Map<String, Map<String, String>> sections(Map<String, String> settings) {
    Map<String, Map<String, String>> sections = new HashMap<>();
    settings.forEach(
        (key, value) ->
            sections
                .computeIfAbsent(Key.of(key).parent().name(), unused -> new HashMap<>())
                .put(Key.of(key).name(), value));
    return sections;
  }

  private static <V> String join(
      Map<String, V> map, String separator, BiFunction<String, V, String> spell) {
    return map.entrySet().stream()
        .map(e -> spell.apply(e.getKey(), e.getValue()))
        .collect(Collectors.joining(separator));
  }

  private static void assertReadsBack(String extension, String file, Map<String, String> settings) {
    assertThat(Parsed.of(extension, file).values()).as(file).isEqualTo(settings);
  }

  @Property(tries = 200, seed = "1")
  void json(@ForAll("settings") Map<String, String> settings) {
    BiFunction<String, String, String> member =
        (name, value) ->
            "\""
                + name
                + "\": \""
                + new String(JsonStringEncoder.getInstance().quoteAsString(value))
                + "\"";
    String members =
        join(
            sections(settings),
            ",\n",
            (name, section) -> "\"" + name + "\": {" + join(section, ",", member) + "}");
    assertReadsBack("json", "{" + members + "}", settings);
  }

  @Property(tries = 200, seed = "2")
  void yaml(@ForAll("settings") Map<String, String> settings, @ForAll FlowStyle style) {
    // The core schema makes the writer quote text that would be read as null.
    var options =
        DumpSettings.builder().setSchema(new CoreSchema()).setDefaultFlowStyle(style).build();
    assertReadsBack("yaml", new Dump(options).dumpToString(sections(settings)), settings);
  }

  @Property(tries = 200, seed = "3")
  void properties(@ForAll("settings") Map<String, String> settings) throws IOException {
    var properties = new Properties();
    settings.forEach(properties::setProperty);
    var file = new StringWriter();
    properties.store(file, "comment");
    assertReadsBack("properties", file.toString(), settings);
  }

  @Property(tries = 200, seed = "4")
  void ini(@ForAll("settings") Map<String, String> anySettings) {
    Map<String, String> settings = new HashMap<>(anySettings);
    settings.replaceAll((key, value) -> value.replace("\n", ""));
    String file =
        join(
            sections(settings),
            "\n",
            (name, section) ->
                "[" + name + "]\n" + join(section, "\n", (k, v) -> k + " = \"" + v + "\""));
    assertReadsBack("ini", file, settings);
  }

  @Property(tries = 200, seed = "5")
  void dotenv(@ForAll("settings") Map<String, String> settings) {
    String file =
        join(
            settings,
            "\n",
            (key, value) ->
                key.toUpperCase(Locale.ROOT).replace(":", "__") + "=" + shellQuoted(value));
    assertReadsBack("env", file, settings);
  }

  private static String shellQuoted(String value) {
    return value.contains("'")
        ? '"' + value.replaceAll("[\\\\\"$]", "\\\\$0") + '"'
        : "'" + value + "'";
  }

  @Property(tries = 200, seed = "6")
  void xml(@ForAll("settings") Map<String, String> settings) throws XMLStreamException {
    var file = new StringWriter();
    var xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(file);
    xml.writeStartElement("root");
    for (var section : sections(settings).entrySet()) {
      xml.writeStartElement(section.getKey());
      for (var setting : section.getValue().entrySet()) {
        xml.writeStartElement(setting.getKey());
        xml.writeAttribute("xml:space", "preserve");
        xml.writeCharacters(setting.getValue());
        xml.writeEndElement();
      }
      xml.writeEndElement();
    }
    xml.writeEndDocument();
    xml.close();
    assertReadsBack("xml", file.toString(), settings);
  }

  @Provide
  Arbitrary<String> propertiesText() {
    return textOf(
        20, "a", "b", "n", "é", "=", ":", " ", "\t", "\f", "\n", "\r", "\r\n", "\\", "\\\n", "\\\\",
        "#", "!", "\\u", "\\u0062", "00");
  }

  @Property(tries = 5000, seed = "7")
  void propertiesAreReadAsTheJdkReadsThem(@ForAll("propertiesText") String lines)
      throws IOException {
    // The JDK makes up an empty key if a lone backslash ends the file.
    String text = lines + "\n\n";
    Map<String, String> expected = new HashMap<>();
    var jdk =
        new Properties() {
          @Override
          public synchronized Object put(Object key, Object value) {
            return expected.put(Key.of((String) key).canonical(), (String) value);
          }
        };
    Parsed parsed = Parsed.of("properties", text);
    try {
      jdk.load(new StringReader(text));
    } catch (IllegalArgumentException malformedEscape) {
      assertThat(parsed.errors()).contains("hex digits");
      return;
    }
    assertThat(parsed.values()).isEqualTo(expected);
  }

  /** JSON values, many of them with a mistake. */
  @Provide
  Arbitrary<String> jsonText() {
    var scalar =
        Arbitraries.oneOf(
            Arbitraries.of("true", "false", "null", "{}", "1", "-1.50e+3", "/* c */ 2", "3 // c\n"),
            textOf(4, "1", "20", "-", ".", "e", "E", "+", ","),
            textOf(4, "a", "é", "\\", "\\n", "\\u", "00e9", "\"", "/", "\n")
                .map(s -> '"' + s + '"'));
    return Arbitraries.recursive(
        () -> scalar,
        inner ->
            Arbitraries.oneOf(
                inner.list().ofMaxSize(2).map(items -> "[" + String.join(",", items) + "]"),
                inner.map(value -> "{\"k\":" + value + "}")),
        0,
        3);
  }

  @Property(tries = 3000, seed = "8")
  void jsonIsReadAsJacksonReadsIt(@ForAll("jsonText") String value) {
    String text = "{\"k\":" + value + "}";
    Parsed parsed = Parsed.of("json", text);
    List<String> expected = new ArrayList<>();
    try (var jackson = JACKSON.createParser(text)) {
      for (JsonToken token = jackson.nextToken(); token != null; token = jackson.nextToken()) {
        String key =
            jackson
                .getParsingContext()
                .pathAsPointer()
                .toString()
                .replace('/', ':')
                .replaceFirst(":", "");
        if (token == JsonToken.VALUE_NULL) {
          expected.add("-" + key);
        } else if (token == JsonToken.START_ARRAY) {
          expected.add(key + "[]");
        } else if (token.isScalarValue()) {
          expected.add(key + "=" + jackson.getText());
        }
      }
    } catch (IOException malformed) {
      assertThat(parsed.errors()).as(text).isNotEmpty();
      return;
    }
    assertThat(parsed.tree()).as(text).isEqualTo(expected);
  }
}
