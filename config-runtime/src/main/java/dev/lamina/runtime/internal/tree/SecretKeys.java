package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.text.SecretNames;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which keys are secret. They are declared so by the {@code mask} option or by a {@code @Secret}
 * seen so far, or else guessed to be by their names.
 */
public final class SecretKeys {
  private volatile List<String> masks = List.of();
  private volatile List<String> unmasks = List.of();
  private volatile List<Runnable> observers = List.of();
  private volatile @Nullable WeakReference<Snapshot> inEffect;
  private volatile int declarations;
  private List<String> locations = List.of();

  // Made on first use, since most starts need neither.
  private volatile @Nullable DeclaredKeys declared;
  private @Nullable SecretValues values;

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
    DeclaredKeys keys = declared;
    if ((keys == null || !keys.covers(key)) && add(key)) {
      for (Runnable observer : observers) {
        observer.run();
      }
    }
  }

  private synchronized boolean add(Key key) {
    DeclaredKeys keys = declared == null ? new DeclaredKeys() : declared;
    boolean isNew = keys.add(key);
    declared = keys;
    declarations = declarations + 1;
    return isNew;
  }

  /** Returns a number that changes whenever a key has been declared. */
  int declarations() {
    return declarations;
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
    DeclaredKeys keys = declared;
    return ((keys != null && keys.covers(key)) || KeyGlobs.matchesAny(masks, key))
        && !isNeverSecret(key);
  }

  /** Says whether a key's names speak for a secret. Without a value, whether they could. */
  boolean isGuessed(Key key, @Nullable String value) {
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
