package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.List;

/** TOML 1.0. */
final class TomlFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("toml");
  }

  @Override
  public void parse(String text, Entries out) {
    TomlParser.parse(Lines.normalize(text), out);
  }
}
