package dev.lamina.runtime.internal.placeholders;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.KeyGraph;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.keys.PersistentMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The expanded values of one snapshot. A snapshot that differs from an earlier one only in its
 * overrides shares that one's, and keeps beside them what it had to expand again.
 */
public final class Expansions {
  /** What a series of such snapshots has in common. */
  private static final class Base {
    final Map<Key, Expansion> byKey = new HashMap<>();

    /** The templates that have had a doubt in any snapshot of the series. */
    final Set<Key> doubted = Collections.synchronizedSet(new LinkedHashSet<>(0));

    /** For each key, the templates that have looked at it in any snapshot of the series. */
    private @Nullable Map<Key, Set<Key>> readers;

    synchronized List<Key> readersOf(Key key) {
      return List.copyOf(readers().getOrDefault(key, Set.of()));
    }

    synchronized void noteReads(Key template, Expansion expansion) {
      Map<Key, Set<Key>> known = readers();
      for (Key read : expansion.lookedAt) {
        known.putIfAbsent(read, new HashSet<>(2));
        Objects.requireNonNull(known.get(read)).add(template);
      }
    }

    /** Built on first use, since an app without overrides or operators never needs it. */
    private Map<Key, Set<Key>> readers() {
      Map<Key, Set<Key>> known = readers;
      if (known == null) {
        known = new HashMap<>();
        readers = known;
        try {
          byKey.forEach(this::noteReads);
        } catch (OutOfMemoryError e) {
          readers = null;
          throw e;
        }
      }
      return known;
    }
  }

  private final Base base;

  /** Null in the first of a series. An empty value takes the base's away. */
  private @Nullable PersistentMap<Key, Optional<Expansion>> redone;

  /** Stands for this object in the next of the series, which must not keep the earlier ones. */
  private final Object identity = new Object();

  private @Nullable Object predecessor;
  private Set<Key> redoneSincePredecessor = Set.of();

  /** The length of all the expanded texts together. */
  long totalChars;

  public Expansions() {
    this(new Base());
  }

  public long totalChars() {
    return totalChars;
  }

  private Expansions(Base base) {
    this.base = base;
  }

  /**
   * Starts the next of the series, without the expansions that a change may have affected.
   *
   * @param differing the keys that the change concerns, and their sections
   */
  public Expansions next(Collection<Key> differing) {
    Set<Key> affected = new LinkedHashSet<>(differing);
    affected.addAll(KeyGraph.reachable(differing, base::readersOf));
    Expansions next = new Expansions(base);
    next.predecessor = identity;
    next.redoneSincePredecessor = affected;
    next.totalChars = totalChars;
    PersistentMap<Key, Optional<Expansion>> rest = redone == null ? new PersistentMap<>() : redone;
    for (Key key : affected) {
      Expansion old = get(key);
      if (old != null) {
        next.totalChars -= old.text.length();
        rest = rest.with(key, Optional.empty());
      }
    }
    next.redone = rest;
    return next;
  }

  /** Gives a key the expansion that it has in another snapshot. */
  public void share(Key key, Expansions other) {
    Expansion known = other.get(key);
    if (known != null) {
      begin(key, known);
    }
  }

  /** Takes the texts that the app's framework has made, for the operators' tree. */
  public void addAll(Map<Key, AppText> appTexts, Values view) {
    appTexts.forEach(
        (key, given) -> {
          Expansion expansion = new Expansion();
          expansion.text = given.text();
          expansion.references.addAll(given.builtFrom());
          expansion.lookedAt.addAll(given.builtFrom());
          begin(key, expansion);
        });
    appTexts.forEach(
        (key, given) -> {
          for (Key source : given.builtFrom()) {
            if (!source.equals(key) && given.text().equals(view.node(source).value())) {
              Objects.requireNonNull(get(key)).copyOf.add(source);
            }
          }
        });
  }

  /** Returns the keys that {@link #next} left to be expanded, if they are templates. */
  public Set<Key> affected() {
    return redoneSincePredecessor;
  }

  public boolean follows(Expansions other) {
    return predecessor == other.identity;
  }

  @SuppressWarnings("NullableOptional")
  public @Nullable Expansion get(Key key) {
    Optional<Expansion> own = redone == null ? null : redone.get(key);
    return own != null ? own.orElse(null) : base.byKey.get(key);
  }

  /** Adds one that is about to be worked out, by which a cycle shows. */
  void begin(Key key, Expansion expansion) {
    if (redone == null) {
      base.byKey.put(key, expansion);
    } else {
      redone = redone.with(key, Optional.of(expansion));
    }
  }

  void finish(Key key, Expansion expansion) {
    if (redone != null) {
      base.noteReads(key, expansion);
    }
    if (expansion.doubt != null && base.doubted.size() < Limits.PROBLEMS) {
      base.doubted.add(key);
    }
  }

  public List<Key> doubted() {
    return List.of(base.doubted.toArray(new Key[0]));
  }

  /** Returns the names that a key's placeholders refer to. */
  public Collection<Key> referencesOf(Key key) {
    Expansion expansion = get(key);
    return expansion == null ? List.of() : expansion.references;
  }

  /** Returns the keys whose placeholders name this one. */
  public List<Key> usersOf(Key key) {
    return base.readersOf(key).stream()
        .filter(reader -> referencesOf(reader).contains(key))
        .toList();
  }

  /** Returns the keys whose whole value is this key's, through a placeholder. */
  public List<Key> copiesOf(Key key) {
    List<Key> copies = new ArrayList<>(0);
    for (Key reader : base.readersOf(key)) {
      Expansion expansion = get(reader);
      if (expansion != null && expansion.copyOf.contains(key)) {
        copies.add(reader);
      }
    }
    return copies;
  }
}
