package dev.lamina.runtime.internal.format;

import java.util.HashMap;
import java.util.Map;

/**
 * Follows the XML parser from start tag to start tag, for what StAX does not tell: the line on
 * which a tag or an attribute starts, and whether the element closes itself.
 */
final class XmlTags {
  private final String text;
  private Map<String, Integer> attributeLines = Map.of();
  private int at;
  private int line = 1;
  private int tagLine = 1;

  XmlTags(String text) {
    this.text = text;
  }

  /** Skips what may come before the root element, and returns the position of what follows. */
  int skipProlog() {
    while (at < text.length()) {
      if (Lines.isBlank(text.charAt(at))) {
        moveTo(at + 1);
      } else if (!skip("<!--", "-->") && !skip("<?", "?>")) {
        break;
      }
    }
    return at;
  }

  /** Moves past the next start tag. The text must be well-formed. */
  void next() {
    do {
      moveTo(text.indexOf('<', at));
    } while (skip("</", ">")
        || skip("<!--", "-->")
        || skip("<![CDATA[", "]]>")
        || skip("<?", "?>"));
    tagLine = line;
    attributeLines = new HashMap<>();
    while (text.charAt(at) != '>') {
      int start = at;
      while (" \t\n=>\"'".indexOf(text.charAt(at)) < 0) {
        at++;
      }
      if (at > start) {
        attributeLines.put(text.substring(start, at), line);
      } else if (!skip("\"", "\"") && !skip("'", "'")) {
        moveTo(at + 1);
      }
    }
  }

  int line() {
    return tagLine;
  }

  int lineOf(String attribute) {
    return attributeLines.getOrDefault(attribute, tagLine);
  }

  boolean closesItself() {
    return text.charAt(at - 1) == '/';
  }

  private boolean skip(String opener, String closer) {
    int end = text.startsWith(opener, at) ? text.indexOf(closer, at + opener.length()) : -1;
    if (end >= 0) {
      moveTo(end + closer.length());
    }
    return end >= 0;
  }

  private void moveTo(int position) {
    for (; at < position; at++) {
      line += text.charAt(at) == '\n' ? 1 : 0;
    }
  }
}
