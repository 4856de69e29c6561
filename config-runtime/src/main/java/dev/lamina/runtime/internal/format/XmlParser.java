package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import javax.xml.stream.XMLStreamConstants;
import org.jspecify.annotations.Nullable;

/** Writes elements and attributes as keys. {@link XmlRepeats} has bounded the recursion. */
final class XmlParser {
  private final XmlEvents xml;
  private final XmlTags tags;
  private final int[] positions;
  private final Entries root;
  private int elements;

  private XmlParser(String text, Entries root) {
    this.positions = XmlRepeats.positions(text, root);
    this.xml = new XmlEvents(text, root);
    this.tags = new XmlTags(text);
    this.root = root;
  }

  static void parse(String text, Entries root) {
    if (XmlEvents.refuseDoctype(text, root) < text.length()) {
      new XmlParser(text, root).parseFile();
    }
  }

  private void parseFile() {
    for (int event = xml.next(); event != XMLStreamConstants.END_DOCUMENT; event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        element(root, 0, null);
      }
    }
  }

  private void element(Entries parent, int depth, @Nullable AppConfigSection within) {
    tags.next();
    int position = positions[elements++];
    int line = tags.line();
    if (within != null && within.take(xml, tags)) {
      skipContent();
      return;
    }
    AppConfigSection section = depth <= 1 ? AppConfigSection.startingAt(xml, line, root) : null;
    Entries out =
        depth == 0 ? parent : parent.name(section == null ? xml.element() : section.name(), line);
    String name = xml.attribute("name");
    if (name != null && !name.isEmpty()) {
      out = out.name(name, line);
    }

    if (position > 0 && section == null) {
      if (position == 1) {
        out.list(line);
      }
      out = out.item(position - 1, line);
    }
    attributes(out, section != null);
    boolean isNil = "true".equals(xml.attribute("xsi:nil"));
    boolean mayBeEmpty = depth > 0 && section == null && !tags.closesItself();
    int childrenBefore = elements;
    String text = content(out, depth, section);
    if (text != null && elements > childrenBefore) {
      LayerBuilder.doubt(
          out,
          line,
          "this element has text beside its elements, which becomes its value; remove it if it is stray");
    }
    if (section != null) {
      section.write();
    }
    if (isNil) {
      out.remove(line);
    } else if (text != null && (mayBeEmpty || !text.isEmpty())) {
      out.value(text, line);
    }
  }

  private void attributes(Entries out, boolean isSection) {
    for (int i = 0; i < xml.attributeCount(); i++) {
      String name = xml.attributeName(i);
      if (!isAboutXml(name) && !(isSection && AppConfigSection.isDirective(name))) {
        int line = tags.lineOf(name);
        out.name(XmlEvents.withoutPrefix(name), line).value(xml.attributeValue(i), line);
      }
    }
  }

  private static boolean isAboutXml(String attribute) {
    return attribute.equals("xmlns")
        || attribute.equals("xml:space")
        || attribute.startsWith("xmlns:")
        || attribute.startsWith("xsi:");
  }

  /** Writes the children, and returns the text, or null if there are children and no text. */
  private @Nullable String content(Entries out, int depth, @Nullable AppConfigSection section) {
    boolean keepsSpace = "preserve".equals(xml.attribute("xml:space"));
    StringBuilder text = new StringBuilder();
    int cdataStart = Integer.MAX_VALUE;
    int cdataEnd = 0;
    boolean hasChildren = false;
    for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        hasChildren = true;
        element(out, depth + 1, section);
      } else if (out == root
          && xml.isText()
          && !Lines.trim(xml.text(), 0, xml.text().length()).isEmpty()) {
        int linesAfter = (int) xml.text().stripLeading().chars().filter(c -> c == '\n').count();
        throw root.error(
            xml.line() - linesAfter,
            "there is text directly in the root element; remove it, or put it in an element");
      } else if (event == XMLStreamConstants.CDATA) {
        cdataStart = Math.min(cdataStart, text.length());
        cdataEnd = text.append(xml.text()).length();
      } else if (event == XMLStreamConstants.CHARACTERS) {
        text.append(xml.text());
      }
    }
    if (keepsSpace && !hasChildren) {
      return text.toString();
    }
    String trimmed = trim(text, cdataStart, cdataEnd);
    return hasChildren && Lines.trim(trimmed, 0, trimmed.length()).isEmpty() ? null : trimmed;
  }

  /** Trims the white space that lies outside CDATA. */
  private static String trim(StringBuilder text, int cdataStart, int cdataEnd) {
    int start = 0;
    int end = text.length();
    while (start < Math.min(end, cdataStart) && text.charAt(start) <= ' ') {
      start++;
    }
    while (end > Math.max(start, cdataEnd) && text.charAt(end - 1) <= ' ') {
      end--;
    }
    return text.substring(start, end);
  }

  private void skipContent() {
    int line = tags.line();
    for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {

      if (event == XMLStreamConstants.START_ELEMENT || (xml.isText() && !xml.text().isBlank())) {
        throw root.error(line, "add, remove and clear hold nothing; put the value in an attribute");
      }
    }
  }
}
