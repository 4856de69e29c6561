package dev.lamina.testservers;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Stands in for Azure Key Vault. */
public final class KeyVaultStub extends AzureStub {
  private static final int PAGE = 25;

  /** What the listing says about a secret. */
  public enum State {
    ENABLED,
    DISABLED,
    CERTIFICATE
  }

  private record Secret(String value, State state, String version, Instant updated) {}

  private final Map<String, Secret> secrets = new TreeMap<>();
  private final Map<String, Secret> versions = new TreeMap<>();
  private volatile String resource = "https://azure.test";

  public KeyVaultStub(Certificates certificates) throws IOException, GeneralSecurityException {
    super("vault.azure.test", certificates);
  }

  /** Sets a secret as if long ago, each time a second later, and returns its version. */
  public synchronized String set(String name, String value) {
    return set(name, value, State.ENABLED, Instant.ofEpochSecond(1_700_000_000L + versions.size()));
  }

  public synchronized String set(String name, String value, State state, Instant updated) {
    Secret secret = new Secret(value, state, "%032x".formatted(versions.size()), updated);
    secrets.put(name, secret);
    versions.put(secret.version(), secret);
    return secret.version();
  }

  public synchronized void delete(String name) {
    secrets.remove(name);
  }

  /** Sets what the challenge asks a token for. */
  public void challengeFor(String resource) {
    this.resource = resource;
  }

  @Override
  boolean isAuthorized(HttpExchange request) {
    return hasToken(request);
  }

  @Override
  Answer challenge() {
    String header =
        "Bearer authorization=\"https://login.azure.test/tenant\", resource=" + quote(resource);
    return new Answer(401, error("Unauthorized"), Map.of("WWW-Authenticate", header));
  }

  @Override
  Answer answer(HttpExchange request, Map<String, String> query) {
    List<String> path = List.of(request.getRequestURI().getPath().substring(1).split("/", 0));
    if (path.size() == 1) {
      return page(Integer.parseInt(query.getOrDefault("$skiptoken", "0")));
    }
    Secret secret = path.size() == 2 ? secrets.get(path.get(1)) : versions.get(path.get(2));
    if (secret == null) {
      return new Answer(404, error("SecretNotFound"), Map.of());
    }
    if (secret.state() == State.DISABLED) {
      return new Answer(403, error("Forbidden"), Map.of());
    }
    String members = describe(path.get(1) + "/" + secret.version(), secret);
    return new Answer(200, "{\"value\":" + quote(secret.value()) + "," + members + "}", Map.of());
  }

  private Answer page(int skip) {
    List<String> items =
        secrets.entrySet().stream()
            .skip(skip)
            .limit(PAGE)
            .map(secret -> "{" + describe(secret.getKey(), secret.getValue()) + "}")
            .toList();
    String link = "https://" + host() + "/secrets?api-version=7.6&$skiptoken=" + (skip + PAGE);
    String next = skip + PAGE < secrets.size() ? quote(link) : "null";
    return new Answer(200, "{\"value\":" + items + ",\"nextLink\":" + next + "}", Map.of());
  }

  private String describe(String id, Secret secret) {
    return "\"id\":%s,\"managed\":%s,\"attributes\":{\"enabled\":%s,\"updated\":%s}"
        .formatted(
            quote("https://" + host() + "/secrets/" + id),
            secret.state() == State.CERTIFICATE,
            secret.state() != State.DISABLED,
            secret.updated().getEpochSecond());
  }

  private static String error(String code) {
    return "{\"error\":{\"code\":" + quote(code) + ",\"message\":\"refused\"}}";
  }
}
