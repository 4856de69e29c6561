package dev.lamina.azure;

import com.azure.core.credential.TokenCredential;
import com.azure.core.exception.HttpResponseException;
import com.azure.core.http.HttpClient;
import com.azure.core.http.HttpHeaderName;
import com.azure.core.http.HttpResponse;
import com.azure.core.http.policy.FixedDelayOptions;
import com.azure.core.http.policy.RetryOptions;
import com.azure.data.appconfiguration.ConfigurationClient;
import com.azure.data.appconfiguration.ConfigurationClientBuilder;
import com.azure.security.keyvault.secrets.SecretClient;
import com.azure.security.keyvault.secrets.SecretClientBuilder;
import dev.lamina.spi.SourceContext;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Calls the SDK for one source. Clients are made on first use, and anew when a login changes. */
final class Services {
  private static final int ATTEMPTS_WHEN_THROTTLED = 3;
  private static final long LONGEST_WAIT_MILLIS = 10_000;

  private final SourceContext context;
  private final Duration timeout;
  private final StartProxy proxy = new StartProxy();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Map<String, SecretClient> vaults = new HashMap<>();
  private final Map<String, ConfigurationClient> stores = new HashMap<>();
  private volatile @Nullable Network network;
  private @Nullable Identity identity;
  private @Nullable TokenCredential credential;

  Services(SourceContext context) {
    this.context = context;
    this.timeout = context.duration("Lamina:Azure:Timeout", Duration.ofSeconds(5));
  }

  <T> T inVault(String host, String action, Function<SecretClient, T> call) throws Failure {
    SecretClient client = vault(host);
    return call(() -> call.apply(client), action, "Key Vault Secrets User");
  }

  <T> T inStore(String host, String action, Function<ConfigurationClient, T> call) throws Failure {
    ConfigurationClient client = store(host);
    return call(() -> call.apply(client), action, "App Configuration Data Reader");
  }

  private synchronized SecretClient vault(String host) throws Failure {
    Identity current = currentIdentity();
    if (!vaults.containsKey(host)) {
      vaults.put(
          host,
          new SecretClientBuilder()
              .vaultUrl("https://" + host)
              .httpClient(http())
              .retryOptions(noRetries())
              .credential(credential(current))
              .buildClient());
    }
    return vaults.get(host);
  }

  private synchronized ConfigurationClient store(String host) throws Failure {
    Identity current = currentIdentity();
    if (!stores.containsKey(host)) {
      var builder =
          new ConfigurationClientBuilder()
              .httpClient(http())
              .addPolicy(new PlainSettings())
              .retryOptions(noRetries());
      if (current.connectionString().isPresent()) {
        stores.put(host, signing(builder, current.connectionString().get(), host));
      } else {
        builder.endpoint("https://" + host).credential(credential(current));
        stores.put(host, builder.buildClient());
      }
    }
    return stores.get(host);
  }

  private static ConfigurationClient signing(
      ConfigurationClientBuilder builder, String connectionString, String host) throws Failure {
    for (String part : connectionString.split(";", -1)) {
      String[] pair = part.strip().split("=", 2);
      if (pair.length == 2
          && pair[0].equalsIgnoreCase("Endpoint")
          && !Location.normalHost(pair[1]).equals(host)) {
        throw new Failure(Identity.CONNECTION_STRING + " is for another store; use this one's");
      }
    }
    try {
      return builder.connectionString(connectionString).buildClient();
    } catch (RuntimeException e) {
      throw new Failure(
          Identity.CONNECTION_STRING + " is malformed; copy it whole: Endpoint, Id and Secret");
    }
  }

  /** The SDK would obey a Retry-After of any length. Lamina retries whole reads itself. */
  private static RetryOptions noRetries() {
    return new RetryOptions(new FixedDelayOptions(0, Duration.ZERO));
  }

  private Identity currentIdentity() {
    Identity current = Identity.of(context);
    if (!current.equals(identity)) {
      identity = current;
      credential = null;
      vaults.clear();
      stores.clear();
    }
    return current;
  }

  private TokenCredential credential(Identity current) throws Failure {
    if (credential == null) {
      credential = current.newCredential(http());
    }
    return credential;
  }

  private HttpClient http() throws Failure {
    Network current = network;
    if (current == null) {
      current = new Network(context, proxy, timeout);
      network = current;
    }
    if (closed.getCount() == 0) {
      current.close();
      throw new Failure("the source is closed");
    }
    return current;
  }

  private <T> T call(Supplier<T> call, String action, String role) throws Failure {
    for (int attempt = 1; ; attempt++) {
      try {
        return call.get();
      } catch (RuntimeException e) {
        HttpResponse response = e instanceof HttpResponseException http ? http.getResponse() : null;
        int status = response == null ? 0 : response.getStatusCode();
        if (response == null || (status != 429 && status != 503)) {
          throw Failure.of(e, action, role, status >= 400 && status < 500 && status != 408);
        }
        long millis = askedWaitMillis(response, attempt);
        if (attempt == ATTEMPTS_WHEN_THROTTLED || !pause(millis)) {
          throw Failure.of(e, action, role, millis > LONGEST_WAIT_MILLIS);
        }
      }
    }
  }

  private static long askedWaitMillis(HttpResponse response, int attempt) {
    String millis = "" + response.getHeaderValue(HttpHeaderName.RETRY_AFTER_MS);
    String seconds = "" + response.getHeaderValue(HttpHeaderName.RETRY_AFTER);
    if (millis.matches("\\d{1,15}")) {
      return Long.parseLong(millis);
    }
    return 1000 * (seconds.matches("\\d{1,12}") ? Long.parseLong(seconds) : attempt);
  }

  /** Returns false if there is no use in trying again now. */
  private boolean pause(long millis) {
    long jittered = millis + ThreadLocalRandom.current().nextLong(millis / 2 + 1);
    try {
      return millis <= LONGEST_WAIT_MILLIS
          && !closed.await(Math.min(jittered, LONGEST_WAIT_MILLIS), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  void close() {
    closed.countDown();
    Network current = network;
    if (current != null) {
      current.close();
    }
  }
}
