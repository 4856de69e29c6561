package dev.lamina.integrations.microprofile;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.AppConfig.Value;
import dev.lamina.runtime.internal.observe.AppConfig.Written;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.tree.LayerEntry;
import io.smallrye.common.expression.Expression;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.Expressions;
import io.smallrye.config.SecretKeys;
import io.smallrye.config.SmallRyeConfig;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Asks one config for its values, once. A value counts as plain only if it can be traced: a plain
 * source has it under that name, and its expressions explain all that has become of it. So what an
 * interceptor maps from another name, or decrypts, is secret.
 */
final class ConfigReader {
  private static final String UNKNOWN_SOURCE = "mapped or computed";

  private final SmallRyeConfig config;
  private final List<AppSource> sources;
  private final Map<String, Value> values = new LinkedHashMap<>();

  /** The names whose winning value is a variable's, by that variable. */
  private final Map<Key, List<Key>> byVariable = new HashMap<>();

  /** The source that is shown for a value which no source has, as when an interceptor made it. */
  final AppConfig.Source untraced;

  private final String prefix;
  private final Set<String> asked = new HashSet<>();
  private final Set<String> failed = new TreeSet<>();

  /** The names whose text is as written, because their expressions were not or can't be applied. */
  private final Set<String> unexpanded = new HashSet<>();

  /** The names that need a secret keys handler, which may start only when it is first used. */
  private final Set<String> encoded = new HashSet<>();

  ConfigReader(SmallRyeConfig config, List<AppSource> sources, String prefix) {
    this.prefix = prefix;
    this.untraced = new AppConfig.Source(prefix + UNKNOWN_SOURCE, AppConfig.Kind.SECRET, 0);
    this.config = config;
    this.sources = sources;
  }

  /** Returns the values of these names, and of those that they are built from. */
  List<Value> read(Set<String> names) {
    names.forEach(this::valueOf);
    // If a password is ${SHOP_WORD}, the same variable must not show as shop.word.
    for (Value value : values.values()) {
      Set<Key> builtFrom = value.text().builtFrom();
      List.copyOf(builtFrom)
          .forEach(name -> builtFrom.addAll(byVariable.getOrDefault(name, List.of())));
      builtFrom.remove(value.written().get(0).entry().key());
    }
    return List.copyOf(values.values());
  }

  /** Returns the names for which the config has thrown. */
  Set<String> failed() {
    return failed;
  }

  private @Nullable Value valueOf(String name) {
    if (asked.add(name)) {
      try {
        readLockedOrNot(name);
      } catch (RuntimeException | LinkageError e) {
        failed.add(name);
      }
    }
    return values.get(name);
  }

  private void readLockedOrNot(String name) {
    try {
      // A secret key that is being read may be built from another.
      SecretKeys.doLocked(() -> readOne(name, false));
    } catch (SecurityException isASecretKey) {
      SecretKeys.doUnlocked(() -> readOne(name, true));
    }
  }

  private void readOne(String name, boolean isLocked) {
    Supplier<ConfigValue> lookup = () -> config.getConfigValue(name);
    ConfigValue raw = Expressions.withoutExpansion(lookup);
    String written = Objects.requireNonNullElse(raw.getValue(), "");
    Set<String> builtFrom = new LinkedHashSet<>();
    String expected = expand(written, builtFrom);
    if (AppSource.usesHandler(written) || builtFrom.stream().anyMatch(encoded::contains)) {
      encoded.add(name);
    }
    String text = encoded.contains(name) ? null : expandedByApp(name);
    if (text == null) {
      unexpanded.add(name);
      if (raw.getValue() == null || !written.contains("${")) {
        return;
      }
    }

    List<Written> all = new ArrayList<>();
    AppSource winning = null;
    Set<Key> names = builtFrom.stream().map(Key::of).collect(Collectors.toCollection(HashSet::new));
    for (AppSource source : sources) {
      for (Written value : source.valuesOf(name)) {
        boolean wins =
            winning == null
                && source.isNamed(raw.getConfigSourceName())
                && (source.isOpaque() || written.equals(value.entry().value()));
        winning = wins ? source : winning;
        all.add(wins ? 0 : all.size(), value);
        if (source.listsVariables()) {
          names.add(Key.of(AppSource.asVariable(name)));
        }
      }
    }
    if (winning == null) {
      all.add(0, untraced(name, raw));
    } else if (winning.listsVariables()) {
      byVariable
          .computeIfAbsent(Key.of(AppSource.asVariable(name)), any -> new ArrayList<>())
          .add(Key.of(name));
    }
    LayerEntry winner = all.get(0).entry();
    boolean isSecret =
        isLocked
            || winner.isSecret()
            || (winning != null && winning.isOpaque())
            || encoded.contains(name)
            || (text != null && !text.equals(written) && !isSameButForEscapes(text, expected))
            || builtFrom.stream()
                .map(values::get)
                .anyMatch(from -> from != null && from.written().get(0).entry().isSecret());
    all.set(
        0,
        new Written(
            all.get(0).source(),
            new LayerEntry(
                winner.key(), winner.value(), false, isSecret, winner.source(), winner.line())));
    boolean isListed =
        sources.stream()
                .anyMatch(source -> !source.kind().isAmbient() && source.names().contains(name))
            || winning == null;
    values.put(
        name, new Value(new AppText(text == null ? written : text, names), all, isListed, false));
  }

  private @Nullable String expandedByApp(String name) {
    try {
      return config.getConfigValue(name).getValue();
    } catch (IllegalArgumentException cycleOrRefusal) {
      failed.add(name);
      return null;
    }
  }

  private Written untraced(String name, ConfigValue raw) {
    String origin =
        sources.stream()
            .filter(source -> source.isNamed(raw.getConfigSourceName()))
            .map(source -> UNKNOWN_SOURCE + " from " + source.name())
            .findFirst()
            .orElse(UNKNOWN_SOURCE);
    return untraced.has(name, Credentials.MASK, prefix + origin, 0);
  }

  /** Expands a text as SmallRye does, to learn which names it takes. Those may be computed. */
  private String expand(String written, Set<String> builtFrom) {
    if (!written.contains("${") || AppSource.usesHandler(written)) {
      return written;
    }
    return Expression.compile(
            written.replace("\\$", "$$"),
            Expression.Flag.LENIENT_SYNTAX,
            Expression.Flag.NO_TRIM,
            Expression.Flag.NO_SMART_BRACES)
        .evaluate(
            (context, out) -> {
              String name = context.getKey();
              builtFrom.add(name);
              Value value = valueOf(name);
              if (value != null && !unexpanded.contains(name)) {
                out.append(value.text().text());
              } else if (context.hasDefault()) {
                context.expandDefault();
              }
            });
  }

  /** The versions differ in what they make of {@code $$} and of backslashes. */
  private static boolean isSameButForEscapes(String one, String other) {
    return one.replace("$", "").replace("\\", "").equals(other.replace("$", "").replace("\\", ""));
  }
}
