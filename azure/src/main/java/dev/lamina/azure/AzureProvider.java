package dev.lamina.azure;

import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.spi.SourceProvider;
import java.util.List;

/** Opens {@code keyvault://HOST} and {@code appconfig://HOST}. */
public final class AzureProvider implements SourceProvider {
  @Override
  public List<String> schemes() {
    return List.of("keyvault", "appconfig");
  }

  @Override
  public Source open(String location, SourceContext context) {
    return location.regionMatches(true, 0, "keyvault:", 0, "keyvault:".length())
        ? KeyVaultSource.open(location, context)
        : AppConfigSource.open(location, context);
  }
}
