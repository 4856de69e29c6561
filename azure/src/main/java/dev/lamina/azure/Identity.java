package dev.lamina.azure;

import com.azure.core.credential.AccessToken;
import com.azure.core.credential.TokenCredential;
import com.azure.core.http.HttpClient;
import com.azure.identity.ClientSecretCredentialBuilder;
import com.azure.identity.DefaultAzureCredentialBuilder;
import dev.lamina.spi.SourceContext;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import reactor.core.publisher.Mono;

/** Who the app is to Azure, as the local layers say. Equal ones need no new client. */
record Identity(
    Optional<String> accessToken,
    Optional<String> tenantId,
    Optional<String> clientId,
    Optional<String> clientSecret,
    Optional<String> connectionString) {

  static final String CONNECTION_STRING = "Lamina:AppConfig:ConnectionString";

  static Identity of(SourceContext context) {
    return new Identity(
        setting("Lamina:Azure:AccessToken", context),
        setting("Lamina:Azure:TenantId", context),
        setting("Lamina:Azure:ClientId", context),
        setting("Lamina:Azure:ClientSecret", context),
        setting(CONNECTION_STRING, context));
  }

  private static Optional<String> setting(String key, SourceContext context) {
    return context.setting(key).map(String::strip).filter(text -> !text.isEmpty());
  }

  TokenCredential newCredential(HttpClient http) throws Failure {
    if (accessToken.isPresent()) {
      // Only the service knows when it expires.
      OffsetDateTime later = OffsetDateTime.now(ZoneOffset.UTC).plusYears(1);
      return request -> Mono.just(new AccessToken(accessToken.get(), later));
    }
    if (clientSecret.isPresent()) {
      if (tenantId.isEmpty() || clientId.isEmpty()) {
        throw new Failure("Lamina:Azure:ClientSecret needs TenantId and ClientId beside it");
      }
      return new ClientSecretCredentialBuilder()
          .httpClient(http)
          .tenantId(tenantId.get())
          .clientId(clientId.get())
          .clientSecret(clientSecret.get())
          .build();
    }
    DefaultAzureCredentialBuilder chain = new DefaultAzureCredentialBuilder().httpClient(http);
    tenantId.ifPresent(chain::tenantId);
    clientId.ifPresent(chain::managedIdentityClientId);
    return chain.build();
  }

  @Override
  public String toString() {
    return "Azure identity";
  }
}
