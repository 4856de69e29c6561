package dev.lamina.integrations.levels;

import dev.lamina.jmx.Loggers;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tomcat.WebApps;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All the logging that the app has started, in any class loader, and the levels it should have. */
public final class AppLogging {
  /** Each with the loader of its classes. Both are weak, so that a web app can be collected. */
  private final Map<Framework, WeakReference<ClassLoader>> frameworks = new WeakHashMap<>();

  /**
   * The name of the logger that this thread is giving back its inherited level. A framework that
   * the first passes its levels on to must let its own logger of that name inherit too.
   */
  public final ThreadLocal<@Nullable String> returningToInherited = new ThreadLocal<>();

  private volatile WantedLevels wanted = WantedLevels.NONE;
  private WantedLevels asWritten = WantedLevels.NONE;
  private volatile @Nullable LogGroups groups;
  private boolean isSpring;

  AppLogging() {}

  /**
   * Includes a framework in each change from now on. An adapter calls this in its constructor,
   * before any hook can use it, so that no change passes it by.
   */
  public void add(Framework framework, @Nullable ClassLoader loader) {
    synchronized (frameworks) {
      frameworks.put(framework, new WeakReference<>(loader));
    }
  }

  public WantedLevels wanted() {
    return wanted;
  }

  synchronized void want(@Nullable WantedLevels levels) {
    asWritten = levels == null ? WantedLevels.NONE : levels;
    WantedLevels all =
        groups == null || asWritten.isEmpty() ? asWritten : asWritten.withMembersOf(groups());
    wanted = isSpring ? all.withoutThoseSeenBySpring() : all;
  }

  /** From now on, a level for one of these names is a level for each of its members. */
  public void addGroups(Map<String, List<String>> members, @Nullable ClassLoader loader) {
    synchronized (this) {
      LogGroups known = groups == null ? new LogGroups() : groups;
      known.add(members, loader);
      groups = known;
    }
    reinterpret();
  }

  Map<Key, Set<Key>> groups() {
    LogGroups known = groups;
    return known == null ? Map.of() : known.members();
  }

  /**
   * Spring Boot applies {@code --logging.level.*} itself. If Lamina held those levels too, Spring's
   * order of sources and its loggers endpoint would stop working for them.
   */
  public void leaveItsOwnKeysToSpring() {
    synchronized (this) {
      isSpring = true;
    }
    reinterpret();
  }

  /** Applies the written levels again, now that they mean something else. Most apps have none. */
  private void reinterpret() {
    synchronized (this) {
      if (asWritten.isEmpty()) {
        return;
      }
      want(asWritten);
    }
    applyAll();
  }

  private List<Framework> running() {
    Map<Framework, WeakReference<ClassLoader>> all;
    synchronized (frameworks) {
      all = new HashMap<>(frameworks);
    }
    List<Framework> running = new ArrayList<>();
    for (Map.Entry<Framework, WeakReference<ClassLoader>> framework : all.entrySet()) {
      if (!WebApps.isStopped(framework.getValue().get())) {
        running.add(framework.getKey());
      }
    }
    return running;
  }

  /** One framework that fails does not keep the others from their levels. */
  void applyAll() {
    Throwable failure = null;
    for (Framework framework : running()) {
      try {
        framework.apply();
      } catch (Throwable e) {
        // A framework calls the app's listeners, which may throw anything.
        failure = e;
      }
    }
    if (failure instanceof VirtualMachineError exhausted) {
      throw exhausted;
    } else if (failure != null) {
      throw new IllegalStateException(failure);
    }
  }

  /**
   * Asks each framework for names of loggers. It returns rows, since two frameworks may share a
   * name.
   */
  Set<Loggers.Row> loggersNamedBy(Function<Framework, Collection<String>> question) {
    Set<Loggers.Row> found = new HashSet<>();
    for (Framework framework : running()) {
      try {
        Set<String> names = new HashSet<>(question.apply(framework));
        List<Loggers.Row> rows = new ArrayList<>();
        framework.list(rows);
        rows.stream().filter(row -> names.contains(row.logger())).forEach(found::add);
      } catch (RuntimeException | LinkageError unknown) {
        // This is only a hint, and its absence claims nothing.
      }
    }
    return found;
  }

  /** Returns the loggers that exist now, by framework and name. */
  public List<Loggers.Row> list() {
    Set<Loggers.Row> distinct = new HashSet<>();
    for (Framework framework : running()) {
      try {
        framework.list(distinct);
      } catch (RuntimeException | LinkageError stopped) {
        // Its web app was undeployed just now, and has no loggers to speak of.
      }
    }
    List<Loggers.Row> rows = new ArrayList<>(distinct);
    rows.sort(
        Comparator.comparing(Loggers.Row::framework)
            .thenComparing(row -> row.logger().equals(Framework.ROOT) ? "" : row.logger())
            .thenComparing(Loggers.Row::level));
    return rows;
  }
}
