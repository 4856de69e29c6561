package dev.lamina.azure;

import com.azure.security.keyvault.secrets.models.KeyVaultSecret;
import com.azure.security.keyvault.secrets.models.SecretProperties;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The enabled secrets of one vault. A poll lists them, and fetches those that have changed. */
final class KeyVaultSource extends AzureSource {
  private static final int FETCHES_AT_ONCE = 8;

  /**
   * A secret's time of update counts whole seconds, so it can hide a second write. It is trusted
   * once it is this old, which allows for a clock that is off.
   */
  private static final Duration TRUSTED_AGE = Duration.ofMinutes(1);

  private static final Duration LONGEST_PAUSE_WHEN_REFUSED = Duration.ofSeconds(30);

  private record Fetched(String value, String version, @Nullable Instant trustedUpdate) {}

  private final String prefix;

  /** Outlives a failed read, so that a throttled load goes on where it stopped. */
  private final Map<String, Fetched> secrets = new ConcurrentSkipListMap<>();

  private KeyVaultSource(Location location, SourceContext context, Duration pollInterval) {
    super(
        location,
        context,
        pollInterval,
        Collections.min(List.of(pollInterval, LONGEST_PAUSE_WHEN_REFUSED)));
    this.prefix = location.one("prefix").orElse("");
  }

  static Source open(String location, SourceContext context) {
    return new KeyVaultSource(
        Location.parse(location, "keyvault://shop.vault.azure.net", List.of("prefix")),
        context,
        context.duration("Lamina:KeyVault:PollInterval", Duration.ofMinutes(5)));
  }

  @Override
  void load(Entries out) throws IOException {
    List<SecretProperties> listed =
        services()
            .inVault(
                host(),
                "list the secrets",
                vault -> vault.listPropertiesOfSecrets().stream().filter(this::isWanted).toList());
    secrets
        .keySet()
        .retainAll(listed.stream().map(SecretProperties::getName).collect(Collectors.toSet()));
    fetchAll(listed.stream().filter(this::isStale).map(SecretProperties::getName).toList());
    secrets.forEach(
        (name, secret) ->
            out.secret()
                .from("keyvault://" + host() + "/" + name + "/" + secret.version())
                .put(name.substring(prefix.length()).replace("--", ":"), secret.value()));
  }

  /** A managed secret belongs to a certificate, and may hold its private key. */
  private boolean isWanted(SecretProperties secret) {
    return !Boolean.FALSE.equals(secret.isEnabled())
        && !Boolean.TRUE.equals(secret.isManaged())
        && secret.getName().length() > prefix.length()
        && Location.startsWith(secret.getName(), prefix);
  }

  private boolean isStale(SecretProperties listed) {
    Fetched known = secrets.get(listed.getName());
    return known == null
        || listed.getUpdatedOn() == null
        || !listed.getUpdatedOn().toInstant().equals(known.trustedUpdate());
  }

  private void fetchAll(List<String> names) throws IOException {
    ExecutorService pool = Executors.newFixedThreadPool(FETCHES_AT_ONCE - 1, Threads::daemon);
    try {
      List<FutureTask<Boolean>> fetches =
          names.stream().map(name -> new FutureTask<>(() -> fetch(name))).toList();
      fetches.forEach(pool::execute);
      for (FutureTask<Boolean> fetch : fetches) {
        // This does nothing if a worker has begun it. With a full heap, none may be left to.
        fetch.run();
        fetch.get();
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Failure failure
          ? failure
          : new Failure("the SDK failed with " + String.valueOf(e.getCause()).split(":", 2)[0]);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the read was interrupted");
    } finally {
      pool.shutdownNow();
    }
  }

  /** Returns whether the secret still exists. */
  private boolean fetch(String name) throws Failure {
    KeyVaultSecret secret;
    try {
      secret = services().inVault(host(), "get the secret " + name, vault -> vault.getSecret(name));
    } catch (Failure e) {
      if (e.status() != 404) {
        throw e;
      }
      secrets.remove(name);
      return false;
    }
    if (secret.getValue() == null) {
      throw new Failure("the secret " + name + " has no value; set one, or disable it");
    }
    OffsetDateTime updated = secret.getProperties().getUpdatedOn();
    Instant trusted =
        updated != null && updated.toInstant().plus(TRUSTED_AGE).isBefore(Instant.now())
            ? updated.toInstant()
            : null;
    secrets.put(name, new Fetched(secret.getValue(), secret.getProperties().getVersion(), trusted));
    return true;
  }
}
