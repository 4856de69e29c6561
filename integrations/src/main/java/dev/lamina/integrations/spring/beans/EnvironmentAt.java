package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.AppCode;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.integrations.spring.view.AppSource;
import dev.lamina.integrations.spring.view.AppSources;
import dev.lamina.integrations.spring.view.EnvironmentKeys;
import dev.lamina.integrations.spring.view.Placeholders;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * What one context's environment has under one snapshot, which need not be the one in effect. It
 * asks a source only when it is asked itself, and serves one change or one answer.
 */
final class EnvironmentAt {

  final ConfigurableApplicationContext context;
  final Snapshot snapshot;
  private final AppCode code;
  private final OwnReading reading;
  private final Supplier<List<AppSource>> sources;
  private final Supplier<Placeholders> placeholders;
  private final Supplier<Map<Key, Set<String>>> namesBySection =
      SingletonSupplier.of(this::listNames);
  private final Map<String, Text> ofExpressions = new HashMap<>();
  private final Map<String, Text> ofKeys = new HashMap<>();
  private final Map<String, Text> ofSections = new HashMap<>();

  EnvironmentAt(
      ConfigurableApplicationContext context, AppCode code, AppSources all, Snapshot snapshot) {
    this.context = context;
    this.code = code;
    this.snapshot = snapshot;
    this.reading = new OwnReading(snapshot);
    this.sources = SingletonSupplier.of(() -> ask(() -> all.of(context, AppSources.Access.REAL)));
    this.placeholders = SingletonSupplier.of(() -> new Placeholders(sources.get()));
  }

  private <T extends @Nullable Object> T ask(Supplier<T> work) {
    return code.call(AppCode.SOURCES, AppCode.SOURCES, () -> reading.run(work));
  }

  /** Runs the app's converters or validators for something, so that they see this snapshot. */
  <T extends @Nullable Object> T convert(String name, Supplier<T> work) {
    return code.call(name, "the conversion or validation for " + name, () -> reading.run(work));
  }

  /** Runs a slot's getter or setter, so that it sees this snapshot. */
  <T extends @Nullable Object> T access(Slot slot, String name, Supplier<T> work) {
    return code.call(slot, "the setter or getter of " + name, () -> reading.run(work));
  }

  <T> T keptFor(Class<T> type, Supplier<T> make) {
    return reading.keptFor(type, type, make);
  }

  /** Expands the placeholders of a {@code @Value}. */
  Text textOf(String expression) {
    return ofExpressions.computeIfAbsent(expression, any -> expand(() -> expression));
  }

  Text textOfKey(String name) {
    return ofKeys.computeIfAbsent(
        name,
        any ->
            expand(
                () -> {
                  OwnReading.note(name);
                  Placeholders.Found found = find(name);
                  return found == null ? Text.NO_VALUE : String.valueOf(found.entry().value());
                }));
  }

  boolean has(String name) {
    return !textOfKey(name).value().equals(Text.NO_VALUE);
  }

  /** Finds a key as the binder does, in any spelling. */
  Placeholders.@Nullable Found find(String name) {
    return this.<Placeholders.@Nullable Found>ask(
        () -> {
          Placeholders.Found found = placeholders.get().find(SpringNames.dashed(name));
          return found != null ? found : placeholders.get().find(name);
        });
  }

  private Text expand(Supplier<String> written) {
    Placeholders.Expanded expanded = ask(() -> placeholders.get().expand(written));
    Set<Key> keys = new HashSet<>();
    Set<Key> overridden = new HashSet<>();
    for (String name : expanded.names()) {
      Key key = SpringNames.uniform(name);
      keys.add(key);
      if (snapshot.node(Key.of(name)).kind() == Layer.Kind.OVERRIDES && isOverride(find(name))) {
        overridden.add(key);
      }
    }
    return new Text(expanded.text(), keys, overridden);
  }

  private static boolean isOverride(Placeholders.@Nullable Found found) {
    return found != null && found.source().kind == AppSource.Kind.LAMINA_OVERRIDES;
  }

  /** Returns the text of a property, which may be bound from any key below its own too. */
  Text textAtAndBelow(String name) {
    return !hasKeysBelow(name) ? textOfKey(name) : ofSections.computeIfAbsent(name, this::join);
  }

  private Text join(String section) {
    StringBuilder lines = new StringBuilder();
    Set<Key> keys = new HashSet<>();
    Set<Key> overridden = new HashSet<>();
    Set<String> names = new TreeSet<>(namesAtOrBelow(SpringNames.uniform(section)));
    names.add(section);
    for (String name : names) {
      Text text = textOfKey(name);
      lines.append(name).append('=').append(text.value()).append('\n');
      keys.addAll(text.keys());
      overridden.addAll(text.overridden());
    }
    return new Text(lines.toString(), keys, overridden);
  }

  boolean hasKeysBelow(String name) {
    Key key = SpringNames.uniform(name);
    return namesAtOrBelow(key).stream()
        .anyMatch(one -> SpringNames.uniform(one).depth() > key.depth());
  }

  /** Returns the names that the sources list at or below a key, as they spell them. */
  Set<String> namesAtOrBelow(Key key) {
    return namesBySection.get().getOrDefault(key, Set.of());
  }

  private Map<Key, Set<String>> listNames() {
    Map<Key, Set<String>> bySection = new HashMap<>();
    for (AppSource source : sources.get()) {
      for (String listed : ask(source::names)) {
        String name =
            source.kind == AppSource.Kind.VARIABLES ? SpringNames.ofVariable(listed) : listed;
        for (Key key = SpringNames.uniform(name); ; key = key.parent()) {
          bySection.computeIfAbsent(key, any -> new LinkedHashSet<>()).add(name);
          if (key.isRoot()) {
            break;
          }
        }
      }
    }
    return bySection;
  }

  /** Returns the texts that are secret in whole or in part, by their keys. It asks for all keys. */
  Map<Key, String> secretsWith(Set<Key> keys) {
    List<String> names = keys.stream().map(SpringNames::of).toList();
    return ask(
        () ->
            new EnvironmentKeys(context, sources.get(), Set.of(), List.of(), names, snapshot)
                .secrets());
  }
}
