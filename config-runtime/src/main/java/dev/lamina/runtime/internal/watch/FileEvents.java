package dev.lamina.runtime.internal.watch;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import dev.lamina.runtime.internal.text.Log;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One watch service for all files. Events only make a reload come sooner: polling finds whatever
 * they miss, and takes over where a watch can't be had.
 *
 * @param <T> what the paths belong to
 */
public final class FileEvents<T> implements AutoCloseable {
  /** The files and folders of one owner. */
  public record Interest<T>(T owner, List<Path> paths) {}

  /** One name in a folder, or with null whichever concern the owner. */
  private record Filter<T>(T owner, @Nullable String name) {}

  private static final int MOST_LINKS = 8;
  private static final int MOST_PASSES = 20;

  private final WatchService service;
  private final BiPredicate<T, String> concerns;
  private final Consumer<Set<T>> changed;
  private final Log log;
  private final Thread closeOnExit = Threads.daemon("lamina-exit", this::closeService);
  private volatile Map<WatchKey, Set<Filter<T>>> filters = Map.of();

  private FileEvents(
      WatchService service, BiPredicate<T, String> concerns, Consumer<Set<T>> changed, Log log) {
    this.service = service;
    this.concerns = concerns;
    this.changed = changed;
    this.log = log;
  }

  /**
   * Starts to wait for events, or returns null if the system gives no watch service.
   *
   * @param concerns whether a name in one of an owner's folders matters to it
   */
  public static <T> @Nullable FileEvents<T> start(
      Lookout lookout, BiPredicate<T, String> concerns, Consumer<Set<T>> changed, Log log) {
    FileEvents<T> events;
    try {
      events = new FileEvents<>(FileSystems.getDefault().newWatchService(), concerns, changed, log);
    } catch (IOException | UnsupportedOperationException e) {
      log.detail("no file events (" + e.getMessage() + "); polling alone");
      return null;
    }
    try {
      // A JVM waits 300 ms at exit for the JDK's thread that is blocked on file events.
      Runtime.getRuntime().addShutdownHook(events.closeOnExit);
    } catch (IllegalStateException exiting) {
      events.closeService();
      return null;
    }
    lookout.drain(events);
    return events;
  }

  /**
   * Watches exactly these from now on. Call it again after a change, since links may have moved.
   * Returns whether anything new is watched: what changed there until now gave no event.
   */
  public boolean watch(List<Interest<T>> interests) {
    // Folders can appear while the way is being walked, so it is walked until it stays the same.
    int passes = 0;
    while (passes < MOST_PASSES && replace(filtersFor(interests))) {
      passes++;
    }
    return passes > 0;
  }

  private Map<WatchKey, Set<Filter<T>>> filtersFor(List<Interest<T>> interests) {
    Map<WatchKey, Set<Filter<T>>> wanted = new HashMap<>();
    for (Interest<T> interest : interests) {
      for (Path path : interest.paths()) {
        add(path, new Filter<>(interest.owner(), null), wanted);
        addWayTo(path.toAbsolutePath(), interest.owner(), wanted, 0);
      }
    }
    return wanted;
  }

  private boolean replace(Map<WatchKey, Set<Filter<T>>> wanted) {
    Map<WatchKey, Set<Filter<T>>> before = filters;
    filters = wanted;
    before.keySet().stream().filter(key -> !wanted.containsKey(key)).forEach(WatchKey::cancel);
    return !wanted.equals(before);
  }

  /** Watches the path's own name, and each link or missing folder on the way to it. */
  private void addWayTo(Path path, T owner, Map<WatchKey, Set<Filter<T>>> wanted, int links) {
    int level = 0;
    for (Path step = path; step.getParent() != null; step = step.getParent(), level++) {
      Path parent = step.getParent();
      boolean isLink = Files.isSymbolicLink(step);
      if (level < 2 || isLink || !Files.exists(step)) {
        add(parent, new Filter<>(owner, step.getFileName().toString()), wanted);
      }
      if (isLink && links < MOST_LINKS) {
        try {
          addWayTo(parent.resolve(Files.readSymbolicLink(step)), owner, wanted, links + 1);
        } catch (IOException moved) {
          // The move is an event, after which the way is looked at again.
        }
      }
    }
  }

  private void add(Path folder, Filter<T> filter, Map<WatchKey, Set<Filter<T>>> wanted) {
    try {
      if (Files.isDirectory(folder)) {
        WatchKey key = folder.register(service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
        wanted.computeIfAbsent(key, any -> new HashSet<>()).add(filter);
      }
    } catch (IOException | RuntimeException e) {
      log.detail("no file events for " + folder + " (" + e + "); polling alone");
    }
  }

  /** Waits up to so many nanoseconds for events. Returns false once the service is closed. */
  boolean dispatchNext(long patience) {
    try {
      WatchKey key = service.poll(patience, TimeUnit.NANOSECONDS);
      if (key != null) {
        dispatch(key);
      }
    } catch (ClosedWatchServiceException closed) {
      return false;
    } catch (InterruptedException e) {
      // Only close() ends the waiting.
    } catch (RuntimeException | Error e) {
      log.warn("internal error, please report it: " + Threads.describe(e));
    }
    return true;
  }

  private void dispatch(WatchKey key) {
    List<WatchEvent<?>> events = key.pollEvents();
    boolean isGone = !key.reset();
    Set<T> owners = new LinkedHashSet<>();
    for (Filter<T> filter : filters.getOrDefault(key, Set.of())) {
      // An overflow has no name, and may have hidden anything.
      if (isGone
          || events.stream()
              .map(WatchEvent::context)
              .anyMatch(name -> name == null || matches(filter, name.toString()))) {
        owners.add(filter.owner());
      }
    }
    if (!owners.isEmpty()) {
      changed.accept(owners);
    }
  }

  private boolean matches(Filter<T> filter, String name) {
    return filter.name() == null
        ? name.equals("..data") || concerns.test(filter.owner(), name)
        : name.equalsIgnoreCase(filter.name());
  }

  @Override
  public void close() {
    closeService();
    try {
      Runtime.getRuntime().removeShutdownHook(closeOnExit);
    } catch (IllegalStateException exiting) {
      // The hook runs, and finds the service closed.
    }
  }

  private void closeService() {
    try {
      service.close();
    } catch (IOException e) {
      log.detail("the watch service did not close: " + e);
    }
  }
}
