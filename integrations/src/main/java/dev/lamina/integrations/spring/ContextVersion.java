package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.text.Credentials;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/** What one context's environment has under one snapshot, which need not be the one in effect. */
final class ContextVersion {
  final Snapshot snapshot;
  final ContextValues values;
  private final ConfigurableApplicationContext context;
  private final Placeholders placeholders;
  private final Map<Key, ContextValues.Value> byUniformKey = new HashMap<>();
  private final Map<Key, List<Key>> keysOfSection = new HashMap<>();
  private final Map<Key, List<Key>> usersOfKey = new HashMap<>();
  private final Map<String, Placeholders.Expanded> expansions = new ConcurrentHashMap<>();

  private ContextVersion(
      AppContext app, ConfigurableApplicationContext context, Snapshot snapshot) {
    this.context = context;
    this.snapshot = snapshot;
    List<AppSource> sources = app.sources(context);
    this.values = new ContextValues(context, sources, List.of(), snapshot);
    this.placeholders = new Placeholders(sources);
    values.byKey.forEach(
        (key, value) -> {
          byUniformKey.put(SpringNames.uniform(key), value);
          for (Key part : value.text().builtFrom()) {
            usersOfKey
                .computeIfAbsent(SpringNames.uniform(part), any -> new ArrayList<>())
                .add(key);
          }
          for (Key above = SpringNames.uniform(key); !above.isRoot(); above = above.parent()) {
            keysOfSection.computeIfAbsent(above, any -> new ArrayList<>()).add(key);
          }
        });
  }

  static ContextVersion of(
      AppContext app, ConfigurableApplicationContext context, Snapshot snapshot) {
    return AppContext.read(context, snapshot, () -> new ContextVersion(app, context, snapshot));
  }

  /** Runs Spring's code so that it sees this version, on this thread alone. */
  <T extends @Nullable Object> T read(Supplier<T> work) {
    return AppContext.read(context, snapshot, work);
  }

  void run(Runnable work) {
    this.<@Nullable Void>read(
        () -> {
          work.run();
          return null;
        });
  }

  Placeholders.Expanded expand(String expression) {
    return expansions.computeIfAbsent(
        expression, any -> read(() -> placeholders.expand(() -> expression)));
  }

  ContextValues.@Nullable Value valueOf(Key key) {
    return byUniformKey.get(SpringNames.uniform(key));
  }

  /** Returns the keys at or below a name. */
  List<Key> keysUnder(String name) {
    return name.isEmpty()
        ? List.copyOf(values.byKey.keySet())
        : keysOfSection.getOrDefault(SpringNames.uniform(name), List.of());
  }

  List<Key> keysBuiltFrom(Key key) {
    return usersOfKey.getOrDefault(SpringNames.uniform(key), List.of());
  }

  /** Says whether Spring's value of a key is an override, or is built from one. */
  boolean isOverridden(Key key) {
    ContextValues.Value value = valueOf(key);
    return value != null
        && (isOverride(value)
            || value.text().builtFrom().stream()
                .map(this::valueOf)
                .anyMatch(ContextVersion::isOverride));
  }

  /** Says whether a key has another value each time that it is read. */
  boolean isRandom(Key key) {
    String text = textOf(key);
    return text != null && (text.contains("${random.") || text.contains("${cachedrandom."));
  }

  static boolean isOverride(ContextValues.@Nullable Value value) {
    return value != null && value.winningSource().kind == AppSource.Kind.LAMINA_OVERRIDES;
  }

  /** Returns the keys that have another text in another version, or that only one overrides. */
  Set<Key> keysThatDifferIn(ContextVersion other) {
    Set<Key> differing = new LinkedHashSet<>();
    for (Key key :
        Stream.concat(other.values.byKey.keySet().stream(), values.byKey.keySet().stream())
            .toList()) {
      if (!Objects.equals(textOf(key), other.textOf(key))
          || isOverridden(key) != other.isOverridden(key)) {
        differing.add(key);
      }
    }
    return differing;
  }

  @Nullable String textOf(Key key) {
    ContextValues.Value value = valueOf(key);
    return value == null ? null : value.text().text();
  }

  /** Masks the secrets in what the app's code has said of some keys. */
  String scrub(String message, Collection<Key> about) {
    String safe = Masking.scrub(snapshot.root(), message);
    for (Map.Entry<Key, ContextValues.Value> entry : values.byKey.entrySet()) {
      ContextValues.Value value = entry.getValue();
      String text = value.text().text();
      Key key = value.winner().key();
      boolean isSecret =
          value.bySource().values().stream().anyMatch(LayerEntry::isSecret)
              || values.isLinkedToSecret(entry.getKey())
              || Masking.holdsSecret(snapshot.node(key), text);
      if (isSecret && about.contains(key)) {
        return "(its message is left out, since it may quote a secret)";
      }
      if (isSecret && !text.isEmpty()) {
        // To mask a short one inside other words would garble them, and so give it away.
        String edge = text.length() < 4 ? "\\b" : "";
        safe = safe.replaceAll(edge + Pattern.quote(text) + edge, Credentials.MASK);
      }
    }
    return safe;
  }
}
