package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.SecretFiles;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The files that the app's arguments and system properties name, and those of the {@code observe}
 * option.
 */
public final class NamedFiles implements ObservedSource, KeyReaders {
  private static final Pattern FILE_SCHEME = Pattern.compile("^(optional:)?file:(//)?");
  private static final int MOST_FILES = 50;
  private static final List<String> ALWAYS =
      List.of("properties", "yml", "yaml", "toml", "ini", "cfg", "conf");

  /** Such a file may as well be the app's data. */
  private static final List<String> AFTER_CONF_FLAG = List.of("json", "xml");

  private final Formats formats;
  private final Map<Path, ObservedFile> files = new LinkedHashMap<>();

  private int keysLeft = LookBudget.keys();
  private long charactersLeft = LookBudget.characters();

  /** Those that no framework's source shows better. */
  private volatile List<ObservedFile> shown = List.of();

  /** Keeps the bytes that the app has read too. They are parsed when somebody first looks. */
  public NamedFiles(ProcessInfo process, Options options) {
    formats = new Formats(options.encoding(), List.of());
    // The explicit ones come first, since they may name the
    // format of a file that is an argument too.
    for (String location : options.all(Option.OBSERVE)) {
      int colon = location.indexOf(':');
      String format = location.substring(0, Math.max(0, colon)).toLowerCase(Locale.ROOT);
      boolean hasFormat = formats.knows(format);
      String name = hasFormat ? location.substring(colon + 1) : location;
      add(options.directory(), name, hasFormat ? format : Formats.extensionOf(name), "", true);
    }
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
    Set<ObservedFile> tooLarge =
        LookBudget.beyond(LookBudget.bytes(), files.values(), ObservedFile::sizeOnDisk);
    files.values().stream().filter(file -> !tooLarge.contains(file)).forEach(ObservedFile::keep);
  }

  private void addNamedIn(String value, String flag) {
    for (String part : value.split(",", -1)) {
      String name = FILE_SCHEME.matcher(part.strip()).replaceFirst("");
      String ending = Formats.extensionOf(name);
      if (ALWAYS.contains(ending)
          || (AFTER_CONF_FLAG.contains(ending) && flag.toLowerCase(Locale.ROOT).contains("conf"))) {
        add(Path.of("").toAbsolutePath(), name, ending, flag, false);
      }
    }
  }

  private void add(Path base, String name, String format, String flag, boolean isAskedFor) {
    Path path;
    try {
      path = base.resolve(name).normalize();
    } catch (InvalidPathException noFileName) {
      return;
    }
    if (!files.containsKey(path)
        && (isAskedFor || (files.size() < MOST_FILES && Files.isRegularFile(path)))) {
      boolean isSecret = SecretFiles.holdsSecrets(flag + " " + path.getFileName());
      files.put(path, new ObservedFile(path, name, format, isSecret, formats));
    }
  }

  @Override
  public String description() {
    return "files named in the app's arguments and -D values";
  }

  @Override
  public long version() {
    return 0;
  }

  @Override
  public void addTo(ObservedTree tree) {
    shown =
        files.entrySet().stream()
            .filter(file -> !tree.isClaimed(file.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    if (tree.isForALook()) {
      parse(shown);
    }
    List<Layer> layers = shown.stream().flatMap(file -> file.layers().stream()).toList();
    if (!layers.isEmpty()) {
      tree.addLowest(layers);
    }
  }

  private synchronized void parse(List<ObservedFile> wanted) {
    for (ObservedFile file :
        wanted.stream().sorted(Comparator.comparingInt(ObservedFile::sizeKept)).toList()) {
      if (!file.isParsed()) {
        file.parse(keysLeft, charactersLeft);
        keysLeft -= file.keys();
        charactersLeft -= file.characters();
      }
    }
  }

  @Override
  public List<SourceStatus> statuses() {
    return shown.stream().map(ObservedFile::status).toList();
  }

  @Override
  public List<String> placesWithUnknownReads() {
    return shown.stream().map(ObservedFile::name).toList();
  }

  @Override
  public KeyReaders readers() {
    return this;
  }

  @Override
  public void addVerdicts(Node node, List<Verdict> verdicts) {
    for (ObservedFile file : shown) {
      if (file.has(node.key())) {
        verdicts.add(
            Verdict.needsRestart(
                file.name(),
                "the app reads this file itself and may lay more over it; no override reaches it, so edit the file"));
      }
    }
  }

  @Override
  public void addKeysRead(Collection<Key> keys) {
    for (ObservedFile file : shown) {
      file.layers().forEach(layer -> layer.entries().forEach(entry -> keys.add(entry.key())));
    }
  }
}
