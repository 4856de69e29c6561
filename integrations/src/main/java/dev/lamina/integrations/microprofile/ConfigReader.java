package dev.lamina.integrations.microprofile;

import dev.lamina.runtime.internal.secrets.Credentials;
import io.smallrye.common.expression.Expression;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.Expressions;
import io.smallrye.config.SecretKeys;
import io.smallrye.config.SmallRyeConfig;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
  private final Map<String, AppValue> values = new LinkedHashMap<>();
  private final Set<String> asked = new HashSet<>();
  private final Set<String> failed = new TreeSet<>();

  /** The names whose text is as written, because their expressions were not or can't be applied. */
  private final Set<String> unexpanded = new HashSet<>();

  /** The names that need a secret keys handler, which may start only when it is first used. */
  private final Set<String> encoded = new HashSet<>();

  ConfigReader(SmallRyeConfig config, List<AppSource> sources) {
    this.config = config;
    this.sources = sources;
  }

  /** Returns the values of these names, and of those that they are built from. */
  Collection<AppValue> read(Set<String> names) {
    names.forEach(this::valueOf);
    return values.values();
  }

  /** Returns the names for which the config has thrown. */
  Set<String> failed() {
    return failed;
  }

  private @Nullable AppValue valueOf(String name) {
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

    List<WrittenValue> shadowed = new ArrayList<>();
    WrittenValue winner = null;
    for (AppSource source : sources) {
      for (WrittenValue value : source.valuesOf(name)) {
        if (winner == null
            && source.isNamed(raw.getConfigSourceName())
            && (value.kind() == SourceKind.OPAQUE || value.text().equals(written))) {
          winner = value;
        } else {
          shadowed.add(value);
        }
      }
    }
    if (winner == null) {
      winner = untraced(raw);
    }
    boolean isSecret =
        isLocked
            || winner.isSecret()
            || winner.kind() == SourceKind.OPAQUE
            || encoded.contains(name)
            || (text != null && !text.equals(written) && !isSameButForEscapes(text, expected))
            || builtFrom.stream()
                .map(values::get)
                .anyMatch(from -> from != null && from.isSecret());
    Stream.concat(Stream.of(winner), shadowed.stream())
        .map(WrittenValue::variable)
        .filter(variable -> !variable.isEmpty())
        .forEach(builtFrom::add);
    values.put(
        name,
        new AppValue(name, text == null ? written : text, isSecret, builtFrom, winner, shadowed));
  }

  private @Nullable String expandedByApp(String name) {
    try {
      return config.getConfigValue(name).getValue();
    } catch (IllegalArgumentException cycleOrRefusal) {
      failed.add(name);
      return null;
    }
  }

  private WrittenValue untraced(ConfigValue raw) {
    String origin =
        sources.stream()
            .filter(source -> source.isNamed(raw.getConfigSourceName()))
            .map(source -> UNKNOWN_SOURCE + " from " + source.name())
            .findFirst()
            .orElse(UNKNOWN_SOURCE);
    return new WrittenValue(
        Credentials.MASK, SourceKind.OPAQUE, Integer.MAX_VALUE, origin, 0, true, "");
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
              AppValue value = valueOf(name);
              if (value != null && !unexpanded.contains(name)) {
                out.append(value.text());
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
