package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import java.io.StringReader;
import java.util.MissingResourceException;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The JDK's own StAX reader, made safe, with errors in our words, since its own quote the file. */
final class XmlEvents {
  private final XMLStreamReader reader;
  private final Entries root;
  private final int linesSkipped;

  XmlEvents(String text, Entries root) {
    this.root = root;
    // XML allows nothing before its declaration, but a blank line there is harmless.
    int start = 0;
    while (start < text.length() && Lines.isBlank(text.charAt(start))) {
      start++;
    }
    this.linesSkipped = Lines.numberAt(text, start) - 1;
    try {
      this.reader = factory().createXMLStreamReader(new StringReader(text.substring(start)));
    } catch (XMLStreamException e) {
      throw badDeclaration();
    }
    // The JDK reads 1.1 with another scanner, which has other line ends and insists on namespaces.
    if ("1.1".equals(reader.getVersion())) {
      throw badDeclaration();
    }
  }

  /**
   * A DOCTYPE is refused before StAX sees it, which prints to stderr when it meets a broken one.
   */
  static XmlEvents withoutDoctype(String text, Entries root) {
    refuseDoctype(text, root);
    return new XmlEvents(text, root);
  }

  /** Returns where the root element starts. */
  static int refuseDoctype(String text, Entries root) {
    int start = new XmlTags(text).skipProlog();
    if (text.startsWith("<!DOCTYPE", start)) {
      throw root.error(
          Lines.numberAt(text, start), "a DTD and its entities are not read; remove the DOCTYPE");
    }
    return start;
  }

  private RuntimeException badDeclaration() {
    return root.error(
        linesSkipped + 1, "the XML declaration can't be read; write <?xml version=\"1.0\"?>");
  }

  private static XMLInputFactory factory() {
    // Not newFactory(), which would find the app's parser and be subject to its settings.
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty("http://java.sun.com/xml/stream/properties/report-cdata-event", true);
    // These differ from JDK to JDK, and count even &amp; as an entity. Our own limits apply.
    factory.setProperty("jdk.xml.maxElementDepth", "0");
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.elementAttributeLimit", "10000");
    factory.setProperty("jdk.xml.maxXMLNameLimit", "1000");
    return factory;
  }

  int next() {
    try {
      return reader.next();
    } catch (XMLStreamException e) {
      int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
      throw root.error(line + linesSkipped, cause(Objects.toString(e.getMessage(), "")));
    } catch (MissingResourceException e) {
      // The JDK lacks the message for some faults, such as a DOCTYPE inside an element.
      throw root.error(line(), cause(""));
    }
  }

  /** The JDK translates its messages, so in another language the general cause is given. */
  private static String cause(String message) {
    if (message.contains("JAXP00010002")) {
      return "the element has more than the limit of 10,000 attributes; use child elements";
    } else if (message.contains("JAXP00010005")) {
      return "a name is longer than the limit of 1,000 characters; shorten it";
    } else if (message.contains("entity name") || message.contains("reference")) {
      return "& starts an entity, and only XML's own five are read; write &amp; for an &";
    } else if (message.contains("matching end-tag")) {
      return "the end tag does not match the open element; check its spelling and the nesting";
    } else if (message.contains("start and end within") || message.contains("Premature end")) {
      return "the file ends before the XML does; add what is missing";
    } else if (message.contains("root element") || message.contains("trailing section")) {
      return "there is more outside the root element; put everything inside one element";
    } else if (message.contains("already specified")) {
      return "the element has the same attribute twice; keep one of them";
    } else if (message.contains("within comments")) {
      return "a comment can't hold --; remove one dash";
    }
    return "this is not well-formed XML; check tags and quotes, and write &amp; and &lt; in text";
  }

  /** Returns the line on which the current event ends. */
  int line() {
    return Math.max(1, reader.getLocation().getLineNumber()) + linesSkipped;
  }

  boolean isText() {
    return reader.isCharacters() || reader.getEventType() == XMLStreamConstants.CDATA;
  }

  String text() {
    return reader.getText();
  }

  /** Returns the current element's name, without a namespace prefix. */
  String element() {
    return withoutPrefix(reader.getLocalName());
  }

  int attributeCount() {
    return reader.getAttributeCount();
  }

  /** Returns an attribute's name as it is written. */
  String attributeName(int index) {
    String prefix = reader.getAttributePrefix(index);
    String name = reader.getAttributeLocalName(index);
    return prefix == null || prefix.isEmpty() || name.contains(":") ? name : prefix + ":" + name;
  }

  String attributeValue(int index) {
    return reader.getAttributeValue(index);
  }

  /** Returns the value of the attribute that has this name in any case. */
  @Nullable String attribute(String name) {
    for (int i = 0; i < attributeCount(); i++) {
      if (attributeName(i).equalsIgnoreCase(name)) {
        return attributeValue(i);
      }
    }
    return null;
  }

  static String withoutPrefix(String name) {
    return name.substring(name.indexOf(':') + 1);
  }
}
