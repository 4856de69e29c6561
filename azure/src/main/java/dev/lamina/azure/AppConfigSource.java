package dev.lamina.azure;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.azure.data.appconfiguration.models.ConfigurationSetting;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The key-values of an App Configuration store: a layer for each label and filter. */
final class AppConfigSource implements Source {
  private static final String REFERENCE = "application/vnd.microsoft.appconfig.keyvaultref+json";
  private static final String FEATURE_FLAG = "application/vnd.microsoft.appconfig.ff+json";

  private final Location location;
  private final SourceContext context;
  private final List<String> labels;
  private final List<Selection> selections = new ArrayList<>();
  private final List<String> trimmed = new ArrayList<>();
  private final Optional<String> sentinel;
  private final Duration pollInterval;
  private final Duration secretRefresh;
  private final Services services;
  private final VaultReferences references;

  // What the last whole read saw; the page ETags are empty while there is none.
  private Map<Selection, List<String>> pageEtags = Map.of();
  private Map<String, String> sentinelEtags = Map.of();
  private boolean holdsReferences;
  private long readAtNanos;

  private AppConfigSource(Location location, SourceContext context) {
    this.location = location;
    this.context = context;
    this.labels =
        location.all("label").isEmpty()
            ? List.of("", context.environment())
            : location.all("label");
    this.sentinel = location.one("sentinel");
    this.pollInterval = context.duration("Lamina:AppConfig:PollInterval", Duration.ofSeconds(30));
    this.secretRefresh = context.duration("Lamina:AppConfig:SecretRefresh", Duration.ofHours(1));
    this.services = new Services(context);
    this.references = new VaultReferences(context, services);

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
        Location.parse(location, "appconfig://shop.azconfig.io", parameters), context);
  }

  @Override
  public String name() {
    return location.name();
  }

  @Override
  public boolean remote() {
    return true;
  }

  @Override
  public Optional<Duration> pollInterval() {
    return Optional.of(pollInterval);
  }

  @Override
  public void read(Entries out) throws IOException {
    pageEtags = Map.of();
    holdsReferences = false;
    // Before the rest: writers set it last, so a change during this read is found by the next poll.
    sentinelEtags = readSentinel();
    Map<Selection, List<String>> etags = new LinkedHashMap<>();
    for (Selection selection : selections) {
      Selection.Listing listing =
          services.inStore(location.host(), "list the settings", selection::list);
      etags.put(selection, listing.etags());
      Entries layer = out.nextDocument();
      for (ConfigurationSetting setting : listing.settings()) {
        write(setting, selection.label(), layer);
      }
    }
    pageEtags = etags;
    readAtNanos = System.nanoTime();
  }

  private Map<String, String> readSentinel() throws Failure {
    Map<String, String> etags = new HashMap<>();
    for (String label : sentinel.isPresent() ? labels : List.<String>of()) {
      String known = sentinelEtags.get(label);
      etags.put(
          label,
          services.inStore(
              location.host(),
              "get the sentinel",
              store -> Selection.etagOf(sentinel.orElseThrow(), label, known, store)));
    }
    return etags;
  }

  private void write(ConfigurationSetting setting, String label, Entries layer) throws Failure {
    String contentType = String.valueOf(setting.getContentType()).toLowerCase(Locale.ROOT);
    String type = contentType.split(";", 2)[0].strip();
    if (type.equals(FEATURE_FLAG) || setting.getKey().startsWith(".appconfig.")) {
      return;
    }
    String origin = "appconfig://" + location.host() + "/" + setting.getKey();
    Entries from = layer.from(label.isEmpty() ? origin : origin + " (label " + label + ")");
    String key = Location.trim(setting.getKey(), trimmed);
    Entries at = key.isEmpty() ? from : from.key(key, 0);
    String value = setting.getValue() == null ? "" : setting.getValue();
    if (type.equals(REFERENCE)) {
      holdsReferences = true;
      at.secret().value(references.resolve(value, at), 0);
    } else if (contentType.contains("snapshot-ref")) {
      throw at.error(0, "snapshot references are not supported; leave it out with a filter");
    } else if (type.matches("application/(.+\\+)?json")) {
      // The byte order mark overrules the encoding option, which is meant for files.
      context.parse("json", ("\uFEFF" + value).getBytes(UTF_8), at);
    } else {
      at.value(value, 0);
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
      if (services.inStore(
          location.host(),
          "list the settings",
          store -> pages.getKey().differsFrom(pages.getValue(), store))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    services.close();
  }
}
