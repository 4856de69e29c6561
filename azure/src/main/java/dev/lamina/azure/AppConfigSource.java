package dev.lamina.azure;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.azure.data.appconfiguration.models.ConfigurationSetting;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The key-values of an App Configuration store: a layer for each label and filter. */
final class AppConfigSource extends AzureSource {
  private static final String REFERENCE = "application/vnd.microsoft.appconfig.keyvaultref+json";
  private static final String FEATURE_FLAG = "application/vnd.microsoft.appconfig.ff+json";

  /** Stands for a secret that is never in effect. It keeps the key masked, and shows in explain. */
  private static final String NOT_FETCHED = "(overridden, and so not fetched from the vault)";

  private final SourceContext context;
  private final List<String> labels;
  private final List<Selection> selections = new ArrayList<>();
  private final List<String> trimmed = new ArrayList<>();
  private final Optional<String> sentinel;
  private final Duration secretRefresh;
  private final VaultReferences references;

  // What the last whole read saw; the page ETags are empty while there is none.
  private Map<Selection, List<String>> pageEtags = Map.of();
  private Map<String, String> sentinelEtags = Map.of();
  private boolean holdsReferences;
  private long readAtNanos;

  private AppConfigSource(Location location, SourceContext context, Duration pollInterval) {
    super(location, context, pollInterval, pollInterval);
    this.context = context;
    this.labels =
        location.all("label").isEmpty()
            ? List.of("", context.environment())
            : location.all("label");
    this.sentinel = location.one("sentinel");
    this.secretRefresh = context.duration("Lamina:AppConfig:SecretRefresh", Duration.ofHours(1));
    this.references = new VaultReferences(context, services());

    List<String> filters = new ArrayList<>(location.all("filter"));
    location.all("prefix").forEach(prefix -> filters.add(Selection.escape(prefix) + "*"));
    for (String label : labels) {
      for (String filter : filters.isEmpty() ? List.of("*") : filters) {
        selections.add(new Selection(filter, label));
      }
    }
    trimmed.addAll(location.all("prefix"));
    trimmed.addAll(location.all("trim"));
  }

  static Source open(String location, SourceContext context) {
    List<String> parameters = List.of("prefix", "filter", "trim", "label", "sentinel");
    return new AppConfigSource(
        Location.parse(location, "appconfig://shop.azconfig.io", parameters),
        context,
        context.duration("Lamina:AppConfig:PollInterval", Duration.ofSeconds(30)));
  }

  @Override
  void load(Entries out) throws IOException {
    pageEtags = Map.of();
    holdsReferences = false;
    // Before the rest: writers set it last, so a change during this read is found by the next poll.
    sentinelEtags = readSentinel();
    Map<Selection, List<String>> etags = new LinkedHashMap<>();
    List<List<ConfigurationSetting>> layers = new ArrayList<>();
    for (Selection selection : selections) {
      Selection.Listing listing = services().inStore(host(), "list the settings", selection::list);
      etags.put(selection, listing.etags());
      layers.add(listing.settings().stream().filter(one -> !isFeatureFlag(one)).toList());
    }
    Set<ConfigurationSetting> overridden = overriddenReferences(layers);
    for (int i = 0; i < layers.size(); i++) {
      Entries layer = out.nextDocument();
      for (ConfigurationSetting setting : layers.get(i)) {
        write(setting, selections.get(i).label(), overridden.contains(setting), layer);
      }
    }
    pageEtags = etags;
    readAtNanos = System.nanoTime();
  }

  /** Such a reference often names another environment's vault, which this app may not read. */
  private Set<ConfigurationSetting> overriddenReferences(List<List<ConfigurationSetting>> layers) {
    Set<ConfigurationSetting> overridden = Collections.newSetFromMap(new IdentityHashMap<>());
    WrittenKeys above = new WrittenKeys();
    for (int i = layers.size() - 1; i > 0; i--) {
      for (ConfigurationSetting setting : layers.get(i)) {
        try {
          writeValue(setting, position(setting, above.root()));
        } catch (IllegalArgumentException e) {
          // The real write reports it, with its place.
        }
      }
      for (ConfigurationSetting setting : layers.get(i - 1)) {
        if (typeOf(setting).equals(REFERENCE) && above.hides(keyOf(setting))) {
          overridden.add(setting);
        }
      }
    }
    return overridden;
  }

  private Map<String, String> readSentinel() throws Failure {
    Map<String, String> etags = new HashMap<>();
    for (String label : sentinel.isPresent() ? labels : List.<String>of()) {
      String known = sentinelEtags.get(label);
      etags.put(
          label,
          services()
              .inStore(
                  host(),
                  "get the sentinel",
                  store -> Selection.etagOf(sentinel.orElseThrow(), label, known, store)));
    }
    return etags;
  }

  private static String contentTypeOf(ConfigurationSetting setting) {
    return String.valueOf(setting.getContentType()).toLowerCase(Locale.ROOT);
  }

  private static String typeOf(ConfigurationSetting setting) {
    return contentTypeOf(setting).split(";", 2)[0].strip();
  }

  private static boolean isFeatureFlag(ConfigurationSetting setting) {
    return typeOf(setting).equals(FEATURE_FLAG) || setting.getKey().startsWith(".appconfig.");
  }

  private static String valueOf(ConfigurationSetting setting) {
    return setting.getValue() == null ? "" : setting.getValue();
  }

  private String keyOf(ConfigurationSetting setting) {
    return Location.trim(setting.getKey(), trimmed);
  }

  private Entries position(ConfigurationSetting setting, Entries root) {
    String key = keyOf(setting);
    return key.isEmpty() ? root : root.key(key, 0);
  }

  private void write(
      ConfigurationSetting setting, String label, boolean isOverridden, Entries layer)
      throws Failure {
    String place = setting.getKey() + (label.isEmpty() ? "" : " (label " + label + ")");
    Entries at = position(setting, layer.from("appconfig://" + host() + "/" + place));
    if (isOverridden) {
      at.secret().value(NOT_FETCHED, 0);
    } else if (typeOf(setting).equals(REFERENCE)) {
      holdsReferences = true;
      at.secret().value(references.resolve(valueOf(setting), place, at), 0);
    } else {
      writeValue(setting, at);
    }
  }

  private void writeValue(ConfigurationSetting setting, Entries at) {
    String type = typeOf(setting);
    if (contentTypeOf(setting).contains("snapshot-ref")) {
      throw at.error(0, "snapshot references are not supported; leave it out with a filter");
    } else if (type.matches("application/(.+\\+)?json") && !type.equals(REFERENCE)) {
      // The byte order mark overrules the encoding option, which is meant for files.
      context.parse("json", ("\uFEFF" + valueOf(setting)).getBytes(UTF_8), at);
    } else {
      at.value(valueOf(setting), 0);
    }
  }

  @Override
  public boolean changed() throws IOException {
    Duration age = Duration.ofNanos(System.nanoTime() - readAtNanos);
    if (pageEtags.isEmpty() || (holdsReferences && age.compareTo(secretRefresh) >= 0)) {
      return true;
    }
    if (sentinel.isPresent()) {
      return !readSentinel().equals(sentinelEtags);
    }
    for (Map.Entry<Selection, List<String>> pages : pageEtags.entrySet()) {
      if (services()
          .inStore(
              host(),
              "list the settings",
              store -> pages.getKey().differsFrom(pages.getValue(), store))) {
        return true;
      }
    }
    return false;
  }
}
