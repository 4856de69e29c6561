package dev.lamina.runtime.internal.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Lets a test use a source without the engine. The Azure extension's tests use it too. */
public class FixedContext implements SourceContext {
  private final Map<String, String> settings =
      // Generous, so that a busy machine is not taken for an outage.
      new ConcurrentHashMap<>(Map.of("Lamina:Etcd:Timeout", "1m", "Lamina:Jdbc:Timeout", "1m"));

  public FixedContext with(String key, Object value) {
    settings.put(key, value.toString());
    return this;
  }

  public static List<LayerEntry> entries(Source source) throws IOException {
    LayerBuilder builder = new LayerBuilder(source.name(), Layer.Kind.STORE);
    source.read(builder.root());
    if (!builder.faults().isEmpty()) {
      throw new IOException(builder.faults().toString());
    }
    return builder.layers().stream().flatMap(layer -> layer.entries().stream()).toList();
  }

  /** Returns the values, with those of later layers winning. A removed key has the value null. */
  public static Map<String, String> values(Source source) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    entries(source).stream()
        .filter(entry -> !entry.isList())
        .forEach(entry -> values.put(entry.key().toString(), entry.value()));
    return values;
  }

  @Override
  public Optional<String> setting(String key) {
    return Optional.ofNullable(settings.get(key));
  }

  @Override
  public Duration duration(String key, Duration fallback) {
    return setting(key).map(Durations::parse).orElse(fallback);
  }

  @Override
  public String environment() {
    return "Staging";
  }

  @Override
  public Path directory() {
    return Path.of("");
  }

  @Override
  public ClassLoader classLoader() {
    return getClass().getClassLoader();
  }

  @Override
  public void parse(String format, byte[] content, Entries out) {
    new Formats(ISO_8859_1, List.of()).parse(format, content, out);
  }
}
