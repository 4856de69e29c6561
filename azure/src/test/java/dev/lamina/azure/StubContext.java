package dev.lamina.azure;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.testservers.AzureStub;
import dev.lamina.testservers.Certificates;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Always has a fixed token, so that no test can reach the default credential chain. */
final class StubContext implements SourceContext {
  private final Map<String, String> settings = new ConcurrentHashMap<>();

  StubContext(Certificates certificates) {
    set("Lamina:Azure:AccessToken", AzureStub.TOKEN);
    set("Lamina:Azure:CaFile", certificates.file("ca.crt").toString());
    set("Lamina:Azure:Timeout", "60s");
  }

  void set(String key, String value) {
    if (value.isBlank()) {
      throw new IllegalArgumentException("a blank token would select the default chain");
    }
    settings.put(key, value);
  }

  Source open(String location) {
    return new AzureProvider().open(location, this);
  }

  static List<LayerEntry> entries(Source source) throws IOException {
    LayerBuilder builder = new LayerBuilder(source.name(), Layer.Kind.STORE);
    source.read(builder.root());
    if (!builder.faults().isEmpty()) {
      throw new IOException(builder.faults().toString());
    }
    return builder.layers().stream().flatMap(layer -> layer.entries().stream()).toList();
  }

  /** Returns the values, with those of later layers winning. */
  static Map<String, String> values(Source source) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    entries(source).stream()
        .filter(entry -> entry.value() != null)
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
