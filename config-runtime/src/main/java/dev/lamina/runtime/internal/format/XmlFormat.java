package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.List;

/** XML as .NET reads it, and the settings of an {@code app.config}. */
final class XmlFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("xml", "config");
  }

  @Override
  public void parse(String text, Entries out) {
    XmlParser.parse(Lines.normalize(text), out);
  }
}
