package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.spi.Entries;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import javax.xml.stream.XMLStreamConstants;
import org.jspecify.annotations.Nullable;

/**
 * Finds the elements that are list items. Whether an element is one depends on what follows it, and
 * a first pass over the file takes far less memory than a tree of it would.
 */
final class XmlRepeats {
  private final XmlEvents xml;
  private final Entries root;

  /** For each element in file order, its position among its like counted from 1, or 0 if alone. */
  private int[] positions = new int[64];

  private int elements;
  private int leaves;

  private XmlRepeats(XmlEvents xml, Entries root) {
    this.xml = xml;
    this.root = root;
  }

  /** Reads the whole file, which also proves that it is well-formed. */
  static int[] positions(String text, Entries root) {
    XmlRepeats repeats = new XmlRepeats(new XmlEvents(text, root), root);
    repeats.children(0);
    return repeats.positions;
  }

  private void children(int depth) {
    Map<String, Integer> latest = new HashMap<>();
    for (int event = xml.next();
        event != XMLStreamConstants.END_ELEMENT && event != XMLStreamConstants.END_DOCUMENT;
        event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        if (depth > Limits.LEVELS) {
          throw root.error(xml.line(), Limits.TOO_DEEP);
        }
        number(latest.put(identity(), elements));
        children(depth + 1);
      }
    }
    if (latest.isEmpty() && ++leaves > Limits.KEYS) {
      throw root.error(xml.line(), Limits.TOO_MANY_KEYS);
    }
  }

  private String identity() {
    String element = xml.element();
    String name = xml.attribute("name");
    String identity =
        Names.canonical(element)
            + (name == null || name.isEmpty() ? "" : " " + Names.canonical(name));
    // The parser keeps every name anyway, so its string costs nothing more.
    return identity.equals(element) ? element : identity;
  }

  private void number(@Nullable Integer previous) {
    if (elements == positions.length) {
      positions = Arrays.copyOf(positions, elements * 2);
    }
    if (previous != null) {
      positions[previous] = Math.max(positions[previous], 1);
      positions[elements] = positions[previous] + 1;
    }
    elements++;
  }
}
