package dev.lamina.cli;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.source.FixedSources;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import java.util.List;

/** Reads JSON whose values are literal text. */
final class JsonLayers {
  private JsonLayers() {}

  static List<Layer> read(String name, byte[] json) {
    Reading reading =
        Reading.of(
            FixedSources.bytes(name, "json", json, new Formats(null, List.of())),
            Layer.Kind.STORE,
            "");
    if (Fault.anyError(reading.faults())) {
      throw new ConfigException(reading.faults());
    }
    return reading.layers();
  }
}
