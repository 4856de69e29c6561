package dev.lamina.azure;

import com.azure.json.JsonProviders;
import com.azure.json.JsonReader;
import dev.lamina.spi.Entries;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Resolves the entries of App Configuration that point to a secret in a vault. */
final class VaultReferences {
  private static final String ALLOWED = "Lamina:AppConfig:AllowedVaults";
  private static final Pattern SECRET_URI =
      Pattern.compile(
          "(?i)https://([a-z0-9.-]+(?::\\d{1,5})?)/secrets/([a-z0-9-]+)(?:/([a-z0-9]*))?/?");

  private final SourceContext context;
  private final Services services;

  VaultReferences(SourceContext context, Services services) {
    this.context = context;
    this.services = services;
  }

  /** Returns the secret, or throws an error at the given position. */
  String resolve(String reference, String place, Entries at) throws Failure {
    Matcher uri = SECRET_URI.matcher(uriIn(reference));
    if (!uri.matches()) {
      throw at.error(
          0,
          "the Key Vault reference is malformed; write it like"
              + " {\"uri\": \"https://shop.vault.azure.net/secrets/NAME\"}");
    }
    // Whoever can write to the store would otherwise choose the host that gets the app's token.
    String host = Location.normalHost(uri.group(1));
    if (!allowedHosts().contains(host)) {
      throw at.error(
          0, "the vault " + host + " is not allowed; if it is yours, add it to " + ALLOWED);
    }
    String name = uri.group(2);
    String version = uri.group(3) == null ? "" : uri.group(3);
    String action = "get the secret " + name + " from " + host + " for " + place;
    String value =
        services.inVault(host, action, vault -> vault.getSecret(name, version).getValue());
    if (value == null) {
      throw at.error(0, "the secret " + name + " has no value; set one");
    }
    return value;
  }

  private static String uriIn(String reference) {
    try (JsonReader json = JsonProviders.createReader(reference)) {
      return json.readUntyped() instanceof Map<?, ?> members
              && members.get("uri") instanceof String uri
          ? uri
          : "";
    } catch (IOException | RuntimeException e) {
      return "";
    }
  }

  /** The setting is a list, or text with commas. */
  private List<String> allowedHosts() {
    List<String> hosts =
        new ArrayList<>(List.of(context.setting(ALLOWED).orElse("").split(",", -1)));
    for (int i = 0; context.setting(ALLOWED + ":" + i).isPresent(); i++) {
      context.setting(ALLOWED + ":" + i).ifPresent(hosts::add);
    }
    return hosts.stream().map(Location::normalHost).toList();
  }
}
