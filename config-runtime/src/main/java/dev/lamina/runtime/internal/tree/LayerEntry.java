package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.spi.Entries;
import org.jspecify.annotations.Nullable;

/** A layer's word on one key: a value, the start of a list, or else a removal. */
public record LayerEntry(
    Key key, @Nullable String value, boolean isList, boolean isSecret, String source, int line) {

  /** What precedes a variable's name in a source. Masking finds the name by it. */
  public static final String VARIABLE = "variable ";

  /** Writes this entry into another layer. */
  public void writeTo(Entries root) {
    Entries at = root.from(source);
    for (String name : key.names()) {
      at = at.name(name, line);
    }
    at = isSecret ? at.secret() : at;
    if (value != null) {
      at.value(value, line);
    } else if (isList) {
      at.list(line);
    } else {
      at.remove(line);
    }
  }
}
