package dev.lamina.integrations.spring.view;

import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.KeyGraph;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.source.SystemNames;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.LayerLinks;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * All that one context has for each key, under one snapshot. It is made during an {@link
 * OwnReading}.
 */
public final class EnvironmentKeys {
  /**
   * One key.
   *
   * @param bySource each source's value as written, highest first
   * @param isListed false for a variable or property that nothing shows to be meant for the app
   */
  record Value(Map<AppSource, LayerEntry> bySource, AppText text, boolean isListed) {
    LayerEntry winner() {
      return bySource.values().iterator().next();
    }

    AppSource winningSource() {
      return bySource.keySet().iterator().next();
    }
  }

  final List<AppSource> sources;
  final Map<Key, Value> byKey = new LinkedHashMap<>();

  /** The source of each list. Spring takes all items from the highest that has any. */
  final Map<Key, AppSource> listSources = new HashMap<>();

  private final Placeholders placeholders;
  private final Snapshot own;
  private final Set<String> namesReferredTo = new LinkedHashSet<>();
  private final Supplier<Set<Key>> originalsOfSecrets =
      SingletonSupplier.of(this::findOriginalsOfSecrets);

  /**
   * Asks all sources for all names that any of them lists.
   *
   * @param unlisted the sources that are only asked for the names of others
   * @param namesRead those that the app has read, which variables and unlisted sources may have
   * @param namesUnlisted further ones to ask for, whatever they are
   */
  public EnvironmentKeys(
      ConfigurableApplicationContext context,
      List<AppSource> sources,
      Set<AppSource> unlisted,
      Collection<String> namesRead,
      Collection<String> namesUnlisted,
      Snapshot own) {

    this.sources = sources;
    this.placeholders = new Placeholders(sources);
    this.own = own;
    namesReferredTo.addAll(namesUnlisted);
    for (int i = sources.size() - 1; i >= 0; i--) {
      if (!sources.get(i).isOfProcess() && !unlisted.contains(sources.get(i))) {
        sources.get(i).names().forEach(name -> add(name, true));
      }
    }
    namesRead.stream()
        .filter(this::isTheApps)
        .sorted()
        .limit(LookBudget.keys())
        .forEach(name -> add(name, true));
    if (AppContext.isBoot(context)) {
      addVariables();
    }
    // What a value is built from must be in the tree, or masking could not tell that it is secret.
    for (int known = -1; known < byKey.size(); ) {
      known = byKey.size();
      List.copyOf(namesReferredTo).forEach(name -> add(name, false));
    }
    dropReplacedItems();
  }

  /** A name without a dot is a variable that a placeholder names, and has a listed key anyway. */
  private boolean isTheApps(String name) {
    return name.indexOf('.') > 0 && !SystemNames.isJvmProperty(name) && !name.startsWith("lamina.");
  }

  private void add(String name, boolean isListed) {
    Key key = Key.of(name);
    Value known = byKey.get(key);
    if (key.isRoot() || key.depth() > Limits.LEVELS || known != null) {
      return;
    }
    Map<AppSource, LayerEntry> bySource = new LinkedHashMap<>();
    for (AppSource source : sources) {
      LayerEntry entry = source.findRelaxed(name);
      if (entry != null) {
        bySource.put(source, entry);
      }
    }
    if (bySource.isEmpty()) {
      return;
    }
    AppSource winning = bySource.keySet().iterator().next();
    Placeholders.Expanded expanded =
        placeholders.expand(
            () -> {
              // Asked again, since Lamina's own placeholders name their keys as they are written.
              LayerEntry entry =
                  winning.isLaminas() ? winning.findExact(name) : bySource.get(winning);
              return entry == null ? "" : String.valueOf(entry.value());
            });
    Set<Key> builtFrom =
        new HashSet<>(winning.isLaminas() ? Masking.sourcesOf(own.node(key)) : Set.of());
    expanded.names().forEach(other -> builtFrom.add(Key.of(other)));
    namesReferredTo.addAll(expanded.names());
    byKey.put(key, new Value(bySource, new AppText(expanded.text(), builtFrom), isListed));
  }

  /** Adds {@code SHOP_VOUCHER} as {@code shop.voucher}, unless a known key has that variable. */
  private void addVariables() {
    Set<String> used = new HashSet<>();
    byKey.values().forEach(value -> value.bySource.values().forEach(one -> used.add(one.source())));
    for (AppSource source : sources) {
      for (String variable :
          source.kind == AppSource.Kind.VARIABLES ? source.names() : List.<String>of()) {

        // Lamina's own layer leaves out the system's variables, and has those with a __ already.
        if (variable.matches("[A-Z0-9]+(_[A-Z0-9]+)+")
            && own.node(Key.of(variable)).isAmbient()
            && !used.contains(LayerEntry.VARIABLE + variable)) {
          add(SpringNames.ofVariable(variable), false);
        }
      }
    }
  }

  private void dropReplacedItems() {
    // Without an item 0, the numbers are the keys of a map, whose entries come from any source.
    Set<Key> lists = new HashSet<>();
    for (Key key : byKey.keySet()) {
      Key list = SpringNames.listAround(key);
      if (list != null && key.prefix(list.depth() + 1).name().equals("0")) {
        lists.add(list);
      }
    }
    byKey.forEach(
        (key, value) -> {
          Key list = SpringNames.listAround(key);
          if (list != null && lists.contains(list)) {
            Value whole = byKey.get(list);
            listSources.merge(list, value.winningSource(), this::higher);
            if (whole != null) {
              listSources.merge(list, whole.winningSource(), this::higher);
            }
          }
        });
    byKey
        .entrySet()
        .removeIf(
            item -> {
              Key list = SpringNames.listAround(item.getKey());
              AppSource source = list == null ? null : listSources.get(list);
              return source != null && source != item.getValue().winningSource();
            });
  }

  private AppSource higher(AppSource one, AppSource other) {
    return sources.indexOf(one) < sources.indexOf(other) ? one : other;
  }

  /** Returns the texts that are secret in whole or in part, by {@link SpringNames#uniform}. */
  public Map<Key, String> secrets() {
    Map<Key, String> secrets = new HashMap<>();
    byKey.forEach(
        (key, value) -> {
          if (value.bySource.values().stream().anyMatch(LayerEntry::isSecret)
              || isLinkedToSecret(key)
              || Masking.holdsSecret(own.node(value.winner().key()), value.text.text())) {
            secrets.put(SpringNames.uniform(key), value.text.text());
          }
        });
    return secrets;
  }

  /**
   * Says whether placeholders make a value secret, by what this context has and without the tree's
   * help: it is built from a secret, or a secret is a copy of it.
   */
  private boolean isLinkedToSecret(Key key) {
    Set<Key> originals = originalsOfSecrets.get();
    return originals.contains(key)
        || Objects.requireNonNull(byKey.get(key)).text.builtFrom().stream()
            .anyMatch(part -> originals.contains(part) || isSecretItself(part));
  }

  private boolean isSecretItself(Key key) {
    Value value = byKey.get(key);
    return value == null
        ? Masking.isSecret(own.node(key))
        : value.winner().isSecret() || Masking.holdsSecret(own.node(key), value.text.text());
  }

  private Set<Key> findOriginalsOfSecrets() {
    Set<Key> originals = new HashSet<>();
    byKey.forEach(
        (key, value) -> {
          if (!namesCopiedBy(key).isEmpty()
              && (value.bySource.values().stream().anyMatch(LayerEntry::isSecret)
                  || Masking.isSecret(own.node(key), value.text.text()))) {
            originals.addAll(KeyGraph.reachable(List.of(key), this::namesCopiedBy));
          }
        });
    return originals;
  }

  /** A shadowed value counts too, as it does in the tree. */
  private List<Key> namesCopiedBy(Key key) {
    Value value = byKey.get(key);
    return value == null
        ? List.of()
        : value.bySource.values().stream()
            .flatMap(entry -> LayerLinks.namesCopiedBy(entry).stream())
            .toList();
  }
}
