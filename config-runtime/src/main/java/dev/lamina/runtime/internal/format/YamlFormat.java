package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.List;

/** YAML, with anchors, merge keys and several documents. */
final class YamlFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("yaml", "yml");
  }

  @Override
  public void parse(String text, Entries out) {
    new YamlParser(Lines.normalize(text), out).parseFile();
  }
}
