package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.spi.Entries;
import dev.lamina.spi.SourceContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** What providers get from Lamina. */
record ProviderContext(
    Sources.Settings settings,
    String environment,
    Path directory,
    Extensions extensions,
    Formats formats)
    implements SourceContext {

  @Override
  public Optional<String> setting(String key) {
    return Optional.ofNullable(settings.local(key));
  }

  @Override
  public Duration duration(String key, Duration fallback) {
    String text = settings.local(key);
    Duration duration;
    try {
      duration = text == null ? fallback : Durations.parse(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key + " " + e.getMessage(), e);
    }
    if (duration.isNegative() || duration.isZero() || duration.toDays() > 365) {
      throw new IllegalArgumentException(key + " is out of range; write a duration such as 30s");
    }
    return duration;
  }

  @Override
  public ClassLoader classLoader() {
    return extensions.loader();
  }

  @Override
  public void parse(String format, byte[] content, Entries out) {
    formats.parse(format, content, out);
  }
}
