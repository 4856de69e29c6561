package dev.lamina.integrations.levels;

import dev.lamina.integrations.jul.JulAdapter;
import dev.lamina.integrations.log4j.Log4jAdapter;
import dev.lamina.integrations.logback.LogbackAdapter;
import dev.lamina.jmx.Loggers;
import dev.lamina.runtime.internal.tomcat.WebApps;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All the logging that the app has started, in any class loader, and the levels it should have. */
public final class AppLogging {
  private final Set<Framework> frameworks =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** Each is hung on a class of its framework, since it would pin that loader anywhere else. */
  private final ClassValue<Framework> copies =
      new ClassValue<>() {
        @Override
        protected Framework computeValue(Class<?> type) {
          try {
            Framework copy =
                switch (type.getName()) {
                  case LogbackAdapter.LOGGER -> new LogbackAdapter(type, AppLogging.this);
                  case Log4jAdapter.LOGGER -> new Log4jAdapter(type, AppLogging.this, opener);
                  default -> get(Class.forName(Log4jAdapter.LOGGER, false, type.getClassLoader()));
                };
            frameworks.add(copy);
            return copy;
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
          }
        }
      };

  private final Consumer<Class<?>> opener;
  private final AtomicReference<@Nullable JulAdapter> jul = new AtomicReference<>();

  /** The name of the Logback logger that this thread is giving back its inherited level. */
  public final ThreadLocal<@Nullable String> returningToInherited = new ThreadLocal<>();

  private volatile WantedLevels wanted = WantedLevels.NONE;
  private boolean isSpring;

  AppLogging(Consumer<Class<?>> opener) {
    this.opener = opener;
  }

  public WantedLevels wanted() {
    return wanted;
  }

  synchronized void want(@Nullable WantedLevels levels) {
    WantedLevels all = levels == null ? WantedLevels.NONE : levels;
    wanted = isSpring ? all.withoutThoseSeenBySpring() : all;
  }

  /**
   * Spring Boot applies {@code --logging.level.*} itself. If Lamina held those levels too, Spring's
   * order of sources and its loggers endpoint would stop working for them.
   */
  public void leaveItsOwnKeysToSpring() {
    synchronized (this) {
      isSpring = true;
      want(wanted);
    }
    applyAll();
  }

  private List<Framework> running() {
    List<Framework> running = new ArrayList<>();
    for (Framework framework : frameworks.toArray(new Framework[0])) {
      if (!WebApps.isStopped(framework.loader())) {
        running.add(framework);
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
      } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw new IllegalStateException(failure);
    }
  }

  /** Returns the copy of Logback that a logger belongs to. */
  public LogbackAdapter logback(Object logger) {
    return (LogbackAdapter) copies.get(logger.getClass());
  }

  /** Returns the copy of Log4j that a logger or a logger config belongs to. */
  public Log4jAdapter log4j(Object part) {
    return (Log4jAdapter) copies.get(part.getClass());
  }

  public JulAdapter jul() {
    if (jul.get() == null) {
      JulAdapter first = new JulAdapter(this);
      // It is listed before any thread can use it, so that no change passes it by.
      frameworks.add(first);
      jul.compareAndSet(null, first);
    }
    return Objects.requireNonNull(jul.get());
  }

  /** Follows the logging that a loaded class shows to be running, if any. */
  public void discover(Class<?> loaded, Instrumentation jvm) throws ReflectiveOperationException {
    RunningLogging.discover(loaded, this, jvm, opener);
  }

  /** Returns the loggers that exist now, by framework and name. */
  public List<Loggers.Row> list() {
    Set<Loggers.Row> distinct = new HashSet<>();
    for (Framework framework : running()) {
      try {
        framework.list(distinct);
      } catch (ReflectiveOperationException | LinkageError stopped) {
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
