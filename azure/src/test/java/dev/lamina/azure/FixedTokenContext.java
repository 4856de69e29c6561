package dev.lamina.azure;

import dev.lamina.runtime.internal.store.FixedContext;
import dev.lamina.spi.Source;
import dev.lamina.testservers.AzureStub;
import dev.lamina.testservers.Certificates;

/** Always has a fixed token, so that no test can reach the default credential chain. */
final class FixedTokenContext extends FixedContext {
  FixedTokenContext(Certificates certificates) {
    with("Lamina:Azure:AccessToken", AzureStub.TOKEN);
    with("Lamina:Azure:CaFile", certificates.file("ca.crt"));
    with("Lamina:Azure:Timeout", "60s");
  }

  @Override
  public FixedContext with(String key, Object value) {
    if (value.toString().isBlank()) {
      throw new IllegalArgumentException("a blank token would select the default chain");
    }
    return super.with(key, value);
  }

  Source open(String location) {
    return new AzureProvider().open(location, this);
  }
}
