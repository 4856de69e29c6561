package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.secrets.SecretFiles;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.tree.Node;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that the app's arguments and system properties name, and those of the {@code observe}
 * option.
 */
public final class NamedFiles implements ObservedSource, KeyReaders {
  private static final Pattern FILE_SCHEME = Pattern.compile("^(optional:)?file:(//)?");
  private static final String CLASS_PATH = "classpath:";
  private static final int MOST_FILES = 50;
  private static final List<String> ALWAYS =
      List.of("properties", "yml", "yaml", "toml", "ini", "cfg", "conf");

  /** Such a file may as well be the app's data. */
  private static final List<String> AFTER_CONF_FLAG = List.of("json", "xml");

  private final Options options;
  private final ClassLoader appLoader;
  private final FileReading reading;

  /** By path, or by name for a resource that has none. */
  private final Map<Object, AppFile> files = new LinkedHashMap<>();

  private final Set<AppFile> withSecrets = new HashSet<>();

  /** Those that no framework's source shows better. */
  private volatile List<AppFile> shown = List.of();

  /** Keeps the bytes that the app has read too. They are parsed when somebody first looks. */
  public NamedFiles(ProcessInfo process, Options options, ClassLoader appLoader) {
    this.options = options;
    this.appLoader = appLoader;
    this.reading = new FileReading(new Formats(options.encoding(), List.of()));
    // The explicit ones come first, since they may name the format of a file that is an argument
    // too.
    options.all(Option.OBSERVE).forEach(this::addAskedFor);
    for (Map.Entry<String, String> property : new TreeMap<>(process.properties()).entrySet()) {
      if (!OptionsReader.isOptionProperty(property.getKey())) {
        addNamedIn(property.getValue(), property.getKey());
      }
    }
    String flag = "";
    for (String argument : process.arguments()) {
      int equals = argument.indexOf('=');
      addNamedIn(argument.substring(equals + 1), equals < 0 ? flag : argument.substring(0, equals));
      flag = argument.startsWith("-") && equals < 0 ? argument : "";
    }
    Set<AppFile> tooLarge = LookBudget.beyond(LookBudget.bytes(), files.values(), AppFile::size);
    files.values().forEach(file -> file.keep(!tooLarge.contains(file)));
  }

  /**
   * Adds what one {@code observe} option names, as it is now. Returns its name among the sources.
   */
  public synchronized String observe(String location) {
    long others =
        files.values().stream()
            .mapToLong(AppFile::size)
            .filter(size -> size <= LookBudget.bytes())
            .sum();
    int known = files.size();
    AppFile file = addAskedFor(location);
    if (files.size() > known) {
      file.keep(others + file.size() <= LookBudget.bytes());
    }
    return "app: " + file.name();
  }

  private AppFile addAskedFor(String location) {
    int colon = location.indexOf(':');
    String prefix = location.substring(0, Math.max(0, colon)).toLowerCase(Locale.ROOT);
    String name = reading.knows(prefix) ? location.substring(colon + 1) : location;
    String format = reading.knows(prefix) ? prefix : Formats.extensionOf(name);
    if (!name.startsWith(CLASS_PATH)) {
      return add(name, pathOf(options.directory(), name), null, format, "");
    }
    String resource = name.substring(CLASS_PATH.length()).replaceFirst("^/", "");
    URL url = appLoader.getResource(resource);
    url = url != null ? url : appLoader.getResource("BOOT-INF/classes/" + resource);
    return add(name, url == null ? null : AppFiles.pathOf(url), url, format, "");
  }

  private void addNamedIn(String value, String flag) {
    for (String part : value.split(",", -1)) {
      String name = FILE_SCHEME.matcher(part.strip()).replaceFirst("");
      String ending = Formats.extensionOf(name);
      if (ALWAYS.contains(ending)
          || (AFTER_CONF_FLAG.contains(ending) && flag.toLowerCase(Locale.ROOT).contains("conf"))) {
        Path path = pathOf(Path.of("").toAbsolutePath(), name);
        if (path != null && files.size() < MOST_FILES && Files.isRegularFile(path)) {
          AppFile unused = add(name, path, null, ending, flag);
        }
      }
    }
  }

  private static @Nullable Path pathOf(Path base, String name) {
    try {
      return base.resolve(name).normalize();
    } catch (InvalidPathException noFileName) {
      return null;
    }
  }

  private AppFile add(
      String name, @Nullable Path path, @Nullable URL url, String format, String flag) {
    AppFile file =
        files.computeIfAbsent(
            path != null ? path : name,
            any ->
                new AppFile(
                    name,
                    path,
                    url,
                    (content, out) -> reading.parse(format, path, name, content, out)));
    if (SecretFiles.holdsSecrets(flag + " " + name.substring(name.lastIndexOf('/') + 1))) {
      withSecrets.add(file);
    }
    return file;
  }

  @Override
  public Rank rank() {
    return Rank.FILES;
  }

  @Override
  public String description() {
    return "files named in the app's arguments and -D values";
  }

  @Override
  public synchronized long version() {
    return files.size();
  }

  @Override
  public synchronized List<AppConfig> read(Look look) {
    shown =
        files.values().stream()
            .filter(file -> Stream.ofNullable(file.path()).noneMatch(look::isClaimed))
            .toList();
    if (!look.isReal()) {
      return List.of(configOf(shown.stream().filter(file -> file.keys() > 0).toList(), look));
    }
    reading.appUsesHocon = look.appUsesHocon;
    int keysLeft = LookBudget.keys();
    long charactersLeft = LookBudget.characters();
    for (AppFile file :
        shown.stream()
            .sorted(
                Comparator.comparing((AppFile one) -> one.keys() == 0)
                    .thenComparingLong(AppFile::size))
            .toList()) {
      file.parse(
          withSecrets.contains(file) && !look.isUnmasked(file.name()), keysLeft, charactersLeft);
      keysLeft -= file.keys();
      charactersLeft -= file.characters();
    }
    return List.of(configOf(shown, look));
  }

  /** Lamina has parsed these itself, so their layers go into the tree as they are. */
  private static AppConfig configOf(List<AppFile> parsed, Look look) {
    List<AppConfig.Source> sources = new ArrayList<>();
    for (AppFile file : parsed) {
      AppConfig.Source source = file.asSource(look, AppConfig.Kind.FILE);
      source.layers = file.tree().layers();
      source.note = "this is the file's text, and the app may lay more over it";
      sources.add(0, source);
    }
    return new AppConfig(sources, tooLarge -> List.of());
  }

  @Override
  public List<String> placesWithUnknownReads() {
    return shown.stream().map(file -> "app: " + file.name()).toList();
  }

  @Override
  public KeyReaders readers() {
    return this;
  }

  @Override
  public void addVerdicts(Node node, List<Verdict> verdicts) {
    for (AppFile file : shown) {
      if (file.tree().node(node.key()).kind() != null) {
        verdicts.add(
            Verdict.needsRestart(
                "app: " + file.name(),
                "the app reads this file itself and may lay more over it; no override reaches it, so edit the file"));
      }
    }
  }

  @Override
  public void addKeysRead(Collection<Key> keys) {
    for (AppFile file : shown) {
      file.tree()
          .layers()
          .forEach(layer -> layer.entries().forEach(entry -> keys.add(entry.key())));
    }
  }
}
