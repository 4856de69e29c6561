package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Format;
import java.util.List;

/** HOCON that is no file on disk, and so has nothing to include. */
final class HoconFormat implements Format {

  @Override
  public List<String> extensions() {
    return List.of("conf", "hocon");
  }

  @Override
  public void parse(String text, Entries out) {
    HoconParser.strictly(text, HoconIncludes.refusing(out), out);
  }
}
