package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.List;

/** Java properties, with Spring's {@code #---} between documents. */
final class PropertiesFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("properties");
  }

  @Override
  public void parse(String text, Entries out) {
    new PropertiesParser(Lines.normalize(text), out).parseFile();
  }
}
