package dev.lamina.azure;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/**
 * What App Configuration and Key Vault share: each is polled, owns its clients, and pauses after a
 * refusal. The runtime has a like class for its stores, but an extension sees only the API.
 */
abstract class AzureSource implements Source {
  private final Location location;
  private final Duration pollInterval;
  private final Services services;
  private final Refusals refusals;

  AzureSource(
      Location location, SourceContext context, Duration pollInterval, Duration pauseWhenRefused) {
    this.location = location;
    this.pollInterval = pollInterval;
    this.services = new Services(context);
    this.refusals = new Refusals(context, pauseWhenRefused);
  }

  /** Asks Azure for all that this source holds, and writes it. */
  abstract void load(Entries out) throws IOException;

  final String host() {
    return location.host();
  }

  final Services services() {
    return services;
  }

  @Override
  public final String name() {
    return location.name();
  }

  @Override
  public final boolean remote() {
    return true;
  }

  @Override
  public final Optional<Duration> pollInterval() {
    return Optional.of(pollInterval);
  }

  @Override
  public final void read(Entries out) throws IOException {
    refusals.runUnlessRefused(() -> load(out));
  }

  @Override
  public final void close() {
    services.close();
  }
}
