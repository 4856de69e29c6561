package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.List;

/** JSON, with comments and trailing commas. */
final class JsonFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("json");
  }

  @Override
  public void parse(String text, Entries out) {
    new JsonParser(text, out).parseFile();
  }
}
