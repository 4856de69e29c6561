package dev.lamina.runtime.internal.secrets;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which keys are secret. They are declared so by the {@code mask} option or by a {@code @Secret}
 * seen so far, or else guessed to be by their names.
 */
public final class SecretKeys implements TreeRules.Secrets {
  private volatile List<String> masks = List.of();
  private volatile List<String> unmasks = List.of();
  private volatile List<Runnable> observers = List.of();
  private volatile @Nullable WeakReference<Snapshot> inEffect;

  private List<String> locations = List.of();

  /** For each version, the links to any secret, and those to declared ones. */
  private final Map<Snapshot, List<LinkedSecrets>> links = new WeakHashMap<>();

  private final DeclaredKeys declared = new DeclaredKeys();
  private final Renames renames = new Renames();

  /** Made on first use, since it needs the locations. */
  private @Nullable SecretValues values;

  public static SecretKeys of(Snapshot snapshot) {
    return (SecretKeys) snapshot.rules().secrets();
  }

  @Override
  public boolean namesSecret(String word) {
    return SecretNames.isSecret(List.of(word), null);
  }

  /** Adds a pattern of the {@code mask} option. One without a separator matches at any depth. */
  public synchronized void mask(String pattern) {
    masks = KeyGlobs.with(masks, pattern);
  }

  /** Adds a pattern of the {@code unmask} option, which is read like one of {@code mask}. */
  public synchronized void unmask(String pattern) {
    unmasks = KeyGlobs.with(unmasks, pattern);
  }

  /** Marks a key, in which {@code *} stands for any map key or index, and all below it. */
  public void declare(Key key) {
    if (!declared.covers(key) && add(key)) {
      tellOfMoreSecrets();
    }
  }

  /**
   * Makes a former key as secret as its new one. Both are relative to a section, in which {@code *}
   * stands for any map key or index.
   */
  public void rename(Key section, Key former, Key current, boolean hasKeysBelow) {
    boolean isNew;
    synchronized (this) {
      isNew = renames.add(section, former, current, hasKeysBelow);
    }
    if (isNew) {
      tellOfMoreSecrets();
    }
  }

  /** Returns the keys that have taken the place of a former key. */
  List<Key> successorsOf(Key key) {
    return renames.successorsOf(key);
  }

  private void tellOfMoreSecrets() {
    synchronized (links) {
      links.clear();
    }
    for (Runnable observer : observers) {
      observer.run();
    }
  }

  private synchronized boolean add(Key key) {
    return declared.add(key);
  }

  LinkedSecrets linksIn(Snapshot version, boolean countsGuesses) {
    synchronized (links) {
      List<LinkedSecrets> both = links.get(version);
      if (both == null) {
        both = List.of(new LinkedSecrets(true), new LinkedSecrets(false));
        links.put(version, both);
      }
      return both.get(countsGuesses ? 0 : 1);
    }
  }

  /** Runs something brief whenever a further key has been declared. */
  public synchronized void onDeclared(Runnable observer) {
    List<Runnable> more = new ArrayList<>(observers);
    more.add(observer);
    observers = more;
  }

  /** Names the locations of the sources, whose credentials a provider may quote. */
  public synchronized void locations(List<String> all) {
    locations = all;
  }

  /** Names the version that the app has, whose secrets it may quote when it refuses the next. */
  public void inEffect(Snapshot snapshot) {
    inEffect = new WeakReference<>(snapshot);
  }

  @Nullable Snapshot inEffect() {
    WeakReference<Snapshot> reference = inEffect;
    return reference == null ? null : reference.get();
  }

  synchronized SecretValues values() {
    if (values == null) {
      values = new SecretValues(locations);
      onDeclared(values::keysChanged);
    }
    return values;
  }

  boolean isDeclared(Key key) {
    for (Key successor : successorsOf(key)) {
      if (isDeclaredItself(successor)) {
        return true;
      }
    }
    return isDeclaredItself(key);
  }

  private boolean isDeclaredItself(Key key) {
    return (declared.covers(key) || KeyGlobs.matchesAny(masks, key)) && !isNeverSecret(key);
  }

  /** Says whether a key's names speak for a secret. Without a value, whether they could. */
  boolean isGuessed(Key key, @Nullable String value) {
    for (Key successor : successorsOf(key)) {
      if (isGuessedItself(successor, value)) {
        return true;
      }
    }
    return isGuessedItself(key, value);
  }

  private boolean isGuessedItself(Key key, @Nullable String value) {
    List<String> segments = new ArrayList<>(key.depth());
    for (Key step : key.steps()) {
      segments.add(step.name());
    }
    return SecretNames.isSecret(segments, value) && allowsGuess(key);
  }

  boolean allowsGuess(Key key) {
    return !KeyGlobs.matchesAny(unmasks, key) && !isNeverSecret(key);
  }

  /** Below these, the names are those of loggers and fields. */
  private static boolean isNeverSecret(Key key) {
    return isAbout(key, "logging", "loglevel")
        || isAbout(key, "logging", "level")
        || isAbout(key, "lamina", "inject");
  }

  private static boolean isAbout(Key key, String first, String second) {
    return key.depth() > 2
        && Names.same(key.prefix(1).name(), first)
        && Names.same(key.prefix(2).name(), second);
  }
}
