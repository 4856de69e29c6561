package dev.lamina.integrations.lightbend;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import dev.lamina.runtime.internal.format.HoconSubstitutions;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.AppConfig.Kind;
import dev.lamina.runtime.internal.observe.AppConfig.Source;
import dev.lamina.runtime.internal.observe.AppConfig.Value;
import dev.lamina.runtime.internal.observe.AppConfig.Written;
import dev.lamina.runtime.internal.observe.AppFile;
import dev.lamina.runtime.internal.observe.Look;
import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.source.SystemNames;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One resolved config, for one answer. Merging has dropped what each value shadows and how it was
 * written, so those come from its files.
 */
final class ResolvedConfig {
  private static final int SHORTEST_SECRET = 4;

  /** Highest first. */
  final List<AppFile> files;

  private final Map<String, AppFile> byDescription;
  private final Map<String, ConfigValue> entries = new TreeMap<>();
  private final Map<AppFile, Source> sources = new LinkedHashMap<>();
  private final Source process = new Source("the process", Kind.PROCESS, 0);

  ResolvedConfig(Config config, Map<String, AppFile> byDescription) {

    this.byDescription = byDescription;
    config.entrySet().forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    // The origin of a merged object names its parts from the highest down, but none that is
    // included further in.
    String origins =
        config.origin().description()
            + entries.values().stream()
                .map(value -> value.origin().withLineNumber(-1).description() + ":")
                .distinct()
                .collect(Collectors.joining());
    this.files =
        byDescription.keySet().stream()
            .filter(origins::contains)
            .sorted(Comparator.comparingInt(origins::indexOf))
            .map(byDescription::get)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
  }

  int size() {
    return entries.size();
  }

  AppConfig asConfig(String context, Look look) {
    files.forEach(
        file ->
            sources.put(file, file.asSource(look, isDefaults(file) ? Kind.DEFAULTS : Kind.FILE)));
    long fromCode =
        entries.entrySet().stream()
            .filter(
                entry ->
                    !isProperty(entry.getKey())
                        && writtenInFiles(entry.getKey()).isEmpty()
                        && fileOf(entry.getValue()) == null
                        && !(entry.getValue() instanceof ConfigList))
            .count();
    Source code = new Source("set by code", look.kindOfUnknown("set by code"), (int) fromCode);
    List<Source> all = new ArrayList<>(List.of(process, code));
    all.addAll(sources.values());
    return new AppConfig(context, false, all, tooLarge -> values(code, tooLarge, look.own()));
  }

  /** A library's reference.conf includes further files of its jar, such as version.conf. */
  private boolean isDefaults(AppFile file) {
    String name = file.name();
    String jar = name.substring(0, name.indexOf("!/") + 1);
    return name.matches(".*\\breference(-overrides)?\\.conf")
        || (!jar.isEmpty()
            && !name.contains("application")
            && files.stream().anyMatch(other -> other.name().equals(jar + "/reference.conf"))
            && files.stream().noneMatch(other -> other.name().startsWith(jar + "/application")));
  }

  private boolean isProperty(String name) {
    ConfigValue value = entries.get(name);
    return value != null
        && value.origin().description().equals("system properties")
        && System.getProperty(name) != null;
  }

  private @Nullable AppFile fileOf(ConfigValue value) {
    return byDescription.get(value.origin().withLineNumber(-1).description());
  }

  private List<Written> writtenInFiles(String name) {
    List<Written> written = new ArrayList<>();
    sources.forEach(
        (file, source) -> {
          Node node = file.at(name);
          if (node.value() != null) {
            written.add(source.has(name, String.valueOf(node.value()), node.line()));
          }
        });
    return written;
  }

  private List<Value> values(Source code, Set<Source> tooLarge, Snapshot own) {
    Map<String, String> texts = new LinkedHashMap<>();
    Map<String, ConfigValue> leaves = new HashMap<>();
    entries.forEach(
        (name, value) -> {
          if (!tooLarge.contains(sources.get(fileOf(value)))
              && !(isProperty(name)
                  && (SystemNames.isJvmProperty(name) || OptionsReader.isOptionProperty(name)))) {
            flatten(name, value, leaves, texts);
          }
        });
    Map<String, String> secrets = new HashMap<>(System.getenv());
    secrets.putAll(texts);
    secrets
        .entrySet()
        .removeIf(
            one ->
                one.getValue().length() < SHORTEST_SECRET
                    || one.getKey().endsWith("PWD")
                    || !Masking.isSecret(own.node(Key.of(one.getKey())), one.getValue()));
    List<Value> values = new ArrayList<>();
    texts.forEach(
        (name, text) ->
            values.add(
                valueOf(name, text, Objects.requireNonNull(leaves.get(name)), code, secrets)));
    return values.subList(0, Math.min(values.size(), LookBudget.keys()));
  }

  private static void flatten(
      String name, ConfigValue value, Map<String, ConfigValue> leaves, Map<String, String> texts) {
    if (value instanceof ConfigList items && !items.isEmpty()) {
      for (int i = 0; i < items.size(); i++) {
        flatten(name + "[" + i + "]", items.get(i), leaves, texts);
      }
    } else if (value instanceof ConfigObject object) {
      object.forEach(
          (key, item) -> flatten(name + "." + ConfigUtil.joinPath(key), item, leaves, texts));
    } else if (value.unwrapped() != null) {
      leaves.put(name, value);
      texts.put(name, value instanceof ConfigList ? "[]" : value.atKey("value").getString("value"));
    }
  }

  private Value valueOf(
      String name, String text, ConfigValue value, Source code, Map<String, String> secrets) {
    List<Written> written = writtenInFiles(name);
    String first = written.isEmpty() ? "" : String.valueOf(written.get(0).entry().value());
    List<String> builtFrom = new ArrayList<>(HoconSubstitutions.namesIn(first));
    Source origin = sources.get(fileOf(value));
    Optional<String> variable =
        builtFrom.stream().filter(one -> text.equals(System.getenv(one))).findFirst();
    if (isProperty(name)) {
      builtFrom.clear();
      written.add(0, process.has(name, text, "-D" + name, 0));
    } else if (variable.isPresent()) {
      written.add(0, process.has(name, text, LayerEntry.VARIABLE + variable.get(), 0));
    } else if (builtFrom.isEmpty()) {
      // It is literal, or has come with a whole object or list.
      Written literal =
          written.stream()
              .filter(one -> one.source() == origin && text.equals(one.entry().value()))
              .findFirst()
              .orElse(null);
      written.remove(literal);
      written.add(
          0,
          literal != null
              ? literal
              : (origin != null ? origin : sourceOfMerged(value, code))
                  .has(name, text, Math.max(0, value.origin().lineNumber())));
      if (literal != null) {
        return new Value(text, builtFrom, written);
      }
    }
    secrets.forEach(
        (secret, secretText) -> {
          if (!secret.equals(name) && text.contains(secretText)) {
            builtFrom.add(secret);
          }
        });
    return new Value(text, builtFrom, written);
  }

  /** The origin of a joined text names all its parts. */
  private Source sourceOfMerged(ConfigValue value, Source code) {
    String description = value.origin().description();
    return byDescription.entrySet().stream()
        .filter(file -> description.contains(file.getKey()))
        .map(file -> sources.get(file.getValue()))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(
            description.contains("env variables") || description.contains("system properties")
                ? process
                : code);
  }
}
