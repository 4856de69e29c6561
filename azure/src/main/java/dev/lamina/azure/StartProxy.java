package dev.lamina.azure;

import com.azure.core.http.ProxyOptions;
import com.azure.core.util.ConfigurationBuilder;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The JVM's proxy settings as they were when the source was opened, which is before {@code
 * SystemProperties} and {@code main}. A proxy that is set later is the app's, and not meant for us.
 */
final class StartProxy {
  private final Map<String, String> properties = new HashMap<>();

  StartProxy() {
    // The SDK would look up the current value of a property that is missing here.
    properties.put("http.proxyHost", "");
    properties.put("https.proxyHost", "");
    properties.put("java.net.useSystemProxies", "false");
    Properties system = System.getProperties();
    for (String name : system.stringPropertyNames()) {
      if (name.matches("https?\\.(proxy|nonProxy).*|java\\.net\\.useSystemProxies")) {
        properties.put(name, system.getProperty(name, ""));
      }
    }
  }

  @Nullable ProxyOptions options() {
    var builder =
        new ConfigurationBuilder(path -> Map.of(), path -> properties, path -> System.getenv());
    return ProxyOptions.fromConfiguration(builder.build());
  }
}
