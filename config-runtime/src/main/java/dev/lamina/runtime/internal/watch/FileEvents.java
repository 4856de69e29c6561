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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One watch service and one thread for all files. Events only make a reload come sooner: polling
 * finds whatever they miss, and takes over where a watch can't be had.
 *
 * @param <T> what the paths belong to
 */
public final class FileEvents<T> implements AutoCloseable {
  /** The files and folders of one owner, and which names in those folders matter to it. */
  public record Interest<T>(T owner, List<Path> paths, Predicate<String> concerns) {}

  private record Filter<T>(T owner, Predicate<String> names) {}

  private static final int MOST_LINKS = 8;

  private final WatchService service;
  private final Consumer<Set<T>> changed;
  private final Log log;
  private final Thread closeOnExit = Threads.daemon("lamina-exit", this::closeService);
  private volatile Map<WatchKey, List<Filter<T>>> filters = Map.of();

  private FileEvents(WatchService service, Consumer<Set<T>> changed, Log log) {
    this.service = service;
    this.changed = changed;
    this.log = log;
  }

  /** Starts the thread, or returns null if the system gives no watch service. */
  public static <T> @Nullable FileEvents<T> start(Consumer<Set<T>> changed, Log log) {
    FileEvents<T> events;
    try {
      events = new FileEvents<>(FileSystems.getDefault().newWatchService(), changed, log);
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
    Threads.daemon("lamina-watcher", events::run).start();
    return events;
  }

  /**
   * Watches exactly these from now on. Call it again after a change, since links may have moved.
   */
  public void watch(List<Interest<T>> interests) {
    Map<WatchKey, List<Filter<T>>> wanted = new HashMap<>();
    for (Interest<T> interest : interests) {
      for (Path path : interest.paths()) {
        if (Files.isDirectory(path)) {
          Predicate<String> names = interest.concerns().or(name -> name.equals("..data"));
          add(path, new Filter<>(interest.owner(), names), wanted);
        }
        addWayTo(path.toAbsolutePath(), interest.owner(), wanted, 0);
      }
    }
    Map<WatchKey, List<Filter<T>>> before = filters;
    filters = wanted;
    before.keySet().stream().filter(key -> !wanted.containsKey(key)).forEach(WatchKey::cancel);
  }

  /** Watches the path's own name, and each link or missing folder on the way to it. */
  private void addWayTo(Path path, T owner, Map<WatchKey, List<Filter<T>>> wanted, int links) {
    int level = 0;
    for (Path step = path; step.getParent() != null; step = step.getParent(), level++) {
      Path parent = step.getParent();
      boolean isLink = Files.isSymbolicLink(step);
      if (level < 2 || isLink || !Files.exists(step)) {
        add(parent, new Filter<>(owner, step.getFileName().toString()::equalsIgnoreCase), wanted);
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

  private void add(Path folder, Filter<T> filter, Map<WatchKey, List<Filter<T>>> wanted) {
    try {
      if (Files.isDirectory(folder)) {
        WatchKey key = folder.register(service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
        wanted.computeIfAbsent(key, any -> new ArrayList<>()).add(filter);
      }
    } catch (IOException | RuntimeException e) {
      log.detail("no file events for " + folder + " (" + e + "); polling alone");
    }
  }

  private void run() {
    while (true) {
      try {
        dispatch(service.take());
      } catch (ClosedWatchServiceException closed) {
        return;
      } catch (InterruptedException e) {
        // Only close() ends this thread.
      } catch (RuntimeException | Error e) {
        log.warn("internal error, please report it: " + Threads.describe(e));
      }
    }
  }

  private void dispatch(WatchKey key) {
    List<WatchEvent<?>> events = key.pollEvents();
    boolean isGone = !key.reset();
    Set<T> owners = new LinkedHashSet<>();
    for (Filter<T> filter : filters.getOrDefault(key, List.of())) {
      // An overflow has no name, and may have hidden anything.
      if (isGone
          || events.stream()
              .map(WatchEvent::context)
              .anyMatch(name -> name == null || filter.names().test(name.toString()))) {
        owners.add(filter.owner());
      }
    }
    if (!owners.isEmpty()) {
      changed.accept(owners);
    }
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
