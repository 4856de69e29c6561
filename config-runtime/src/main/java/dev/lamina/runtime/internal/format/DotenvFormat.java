package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.List;

/** Variables in a {@code .env} file. */
final class DotenvFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("env");
  }

  @Override
  public void parse(String text, Entries out) {
    new DotenvParser(Lines.normalize(text), out).parseFile();
  }
}
