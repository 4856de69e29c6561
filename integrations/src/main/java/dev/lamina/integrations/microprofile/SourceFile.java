package dev.lamina.integrations.microprofile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.AppFiles;
import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.observe.OnDisk;
import dev.lamina.runtime.internal.secrets.SecretFiles;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import io.smallrye.config.EnvConfigSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;

/** The plain file that a config source was loaded from, on disk or in a jar. */
final class SourceFile {
  static final Pattern LIBRARY_CLASS = Pattern.compile("io\\.(smallrye|quarkus)\\..*");
  private static final Pattern NAME =
      Pattern.compile(
          "(Properties|ConfigValueProperties|Yaml|Env)ConfigSource"
              + "\\[source=((?:jar:)?(?:file|vfs):.*)]");
  private static final String KEYCLOAKS_QUARKUS_FILE =
      "PropertiesConfigSource[source=KcQuarkusPropertiesConfigSource]";
  private static final String KEYCLOAK_HOME = "kc.home.dir";

  private final ConfigSource source;
  private final String url;
  private final boolean isYaml;
  private final @Nullable Path path;
  private @Nullable Snapshot parsed;

  private SourceFile(ConfigSource source, String url, boolean isYaml) {
    this.source = source;
    this.url = url;
    this.isYaml = isYaml;
    this.path = pathOf(url);
  }

  /** Returns null for a source that is no plain file. */
  static @Nullable SourceFile of(ConfigSource source) {
    if (!LIBRARY_CLASS.matcher(source.getClass().getName()).matches()) {
      return null;
    }
    String home = System.getProperty(KEYCLOAK_HOME);
    if (home != null && KEYCLOAKS_QUARKUS_FILE.equals(source.getName())) {
      Path file = Path.of(home, "conf", "quarkus.properties");
      return new SourceFile(source, file.toUri().toString(), false);
    }
    Matcher name = NAME.matcher(String.valueOf(source.getName()));
    return name.matches()
        ? new SourceFile(source, name.group(2), name.group(1).equals("Yaml"))
        : null;
  }

  private static @Nullable Path pathOf(String url) {
    try {
      return url.startsWith("file:") ? OnDisk.realPathOf(Path.of(new URI(url))) : null;
    } catch (URISyntaxException | IllegalArgumentException relativeOrUnescaped) {
      return OnDisk.realPathOf(Path.of(url.substring("file:".length())));
    }
  }

  String name() {
    if (path == null) {
      int entry = url.indexOf("!/");
      return entry < 0 ? url : url.substring(url.lastIndexOf('/', entry) + 1);
    }
    return AppFiles.nameOf(path);
  }

  boolean holdsSecrets() {
    return SecretFiles.holdsSecrets(url.substring(url.lastIndexOf('/') + 1));
  }

  /** Keycloak puts this before each name in its own file. */
  private String prefix() {
    return url.endsWith(".conf") && System.getProperty(KEYCLOAK_HOME) != null ? "kc." : "";
  }

  /** Returns the line on which the file has this value now, or 0. Few sources keep their lines. */
  int lineOf(String name, String value) {
    if (parsed == null) {
      parsed = parse();
    }
    Node node = parsed.node(Key.of(name.substring(prefix().length())));
    return value.equals(node.value()) ? node.line() : 0;
  }

  private Snapshot parse() {
    LayerBuilder builder = new LayerBuilder(url, Layer.Kind.OBSERVED, LookBudget.keys());
    try {
      new Formats(UTF_8, List.of()).parse(isYaml ? "yaml" : "properties", read(), builder.root());
      return new Snapshot(builder.layers(), new TreeRules(new SecretKeys()));
    } catch (IOException | LayerBuilder.Stopped hasNoLinesThen) {
      return new Snapshot(List.of(), new TreeRules(new SecretKeys()));
    }
  }

  private byte[] read() throws IOException {
    return Files.readAllBytes(readablePath());
  }

  /** Anything but a regular file, such as a pipe, could block. */
  private Path readablePath() throws IOException {
    if (path == null || !Files.isRegularFile(path) || path.toFile().length() > LookBudget.bytes()) {
      throw new IOException();
    }
    return path;
  }

  /**
   * Returns null for a file in an archive. Comparing with the app itself also finds an edit from
   * before an attach.
   */
  @Nullable OnDisk onDisk(Profiles profiles, RunningConfig config) {
    return path == null
        ? null
        : OnDisk.of(
            path,
            () -> active(config.underItsLoader(source::getProperties), profiles),
            () -> active(isYaml ? yamlOnDisk() : propertiesOnDisk(), profiles));
  }

  private Map<String, String> active(Map<String, String> written, Profiles profiles) {
    Map<String, String> values = new TreeMap<>();
    for (String name :
        written.keySet().stream().sorted(Comparator.comparingInt(profiles::rankOf)).toList()) {
      String active = profiles.activeName(name);
      if (active != null) {
        values.put(comparable(active), String.valueOf(written.get(name)));
      }
    }
    return values;
  }

  /** A {@code .env} file's source lists each variable in two spellings. */
  private String comparable(String name) {
    return source instanceof EnvConfigSource ? AppSource.asVariable(name) : name;
  }

  /** Only SmallRye's own reader flattens lists and dotted names as it has for the app. */
  private Map<String, String> yamlOnDisk() throws IOException, ReflectiveOperationException {
    URL location = readablePath().toUri().toURL();
    return source.getClass().getConstructor(URL.class).newInstance(location).getProperties();
  }

  private Map<String, String> propertiesOnDisk() throws IOException {
    Properties properties = new Properties();
    properties.load(new InputStreamReader(new ByteArrayInputStream(read()), UTF_8));
    String required = KEYCLOAKS_QUARKUS_FILE.equals(source.getName()) ? "quarkus" : "";
    Map<String, String> values = new HashMap<>();
    for (String name : properties.stringPropertyNames()) {
      if (name.startsWith(required)) {
        values.put(prefix() + name, properties.getProperty(name));
      }
    }
    return values;
  }
}
