package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;

/** Hadoop's XML: a {@code <configuration>} of {@code <property>} elements. */
public final class HadoopXml implements Format {
  private static final Pattern PROPERTY =
      Pattern.compile("<property>\\s*+<(?:name>|value>|description>|!--)");

  /**
   * One property. Hadoop takes an empty value as none. An XInclude has no name, and its address as
   * the value.
   */
  public record Property(String name, String value, boolean isFinal, int line) {
    public boolean isInclude() {
      return name.isEmpty();
    }
  }

  /**
   * Says whether a text is of this format. Logback has the same two elements, but with attributes.
   */
  public static boolean isHadoopXml(String text) {
    return text.contains("<configuration") && PROPERTY.matcher(text).find();
  }

  @Override
  public List<String> extensions() {
    return List.of("hadoop");
  }

  @Override
  public void parse(String text, Entries out) {
    Set<Key> finals = new HashSet<>();
    for (Property property : propertiesOf(text, out)) {
      Key key = Key.of(property.name);
      if (property.value.contains("${env.")) {
        LayerBuilder.doubt(
            out,
            property.line,
            "placeholders are Lamina's here; write ${NAME:default} for a variable");
      }
      if (property.isInclude()) {
        out.warn(property.line, "an XInclude is not followed; name that file too");
      } else if (!property.value.isEmpty() && !finals.contains(key)) {
        out.key(property.name, property.line)
            .value(property.value, property.line, Set.of(Entries.Rule.LAST_WINS));
      }
      if (property.isFinal) {
        finals.add(key);
      }
    }
  }

  /** Reports errors to the entries, and writes nothing to them. */
  public static List<Property> propertiesOf(String text, Entries errors) {
    XmlEvents xml = XmlEvents.withoutDoctype(text, errors);
    List<Property> properties = new ArrayList<>();
    for (int event = xml.next(); event != XMLStreamConstants.END_DOCUMENT; event = xml.next()) {
      String element = event == XMLStreamConstants.START_ELEMENT ? xml.element() : "";
      if (element.equals("property")) {
        properties.add(property(xml, errors));
      } else if (element.equals("include")) {
        properties.add(
            new Property(
                "", Objects.requireNonNullElse(xml.attribute("href"), ""), false, xml.line()));
      } else if (!List.of("", "configuration", "fallback").contains(element)) {
        throw errors.error(
            xml.line(),
            "Hadoop's XML has only <property> here; remove this element, or use another format");
      }
    }
    return properties;
  }

  private static Property property(XmlEvents xml, Entries errors) {
    int line = xml.line();
    Map<String, String> parts = new HashMap<>();
    for (int i = 0; i < xml.attributeCount(); i++) {
      parts.put(xml.attributeName(i), xml.attributeValue(i));
    }
    String part = "";
    for (int depth = 0; depth >= 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT && ++depth == 1) {
        part = xml.element();
        parts.put(part, "");
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      } else if (depth == 1 && xml.isText()) {
        parts.merge(part, xml.text(), String::concat);
      }
    }
    String name = parts.getOrDefault("name", "").strip();
    if (name.isEmpty()) {
      throw errors.error(line, "the property has no name; add <name>, or remove it");
    }
    return new Property(
        name, parts.getOrDefault("value", ""), "true".equals(parts.get("final")), line);
  }
}
