package dev.lamina.runtime.internal.watch;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import dev.lamina.runtime.internal.text.Log;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /**
   * One name in a folder, or with null whichever concern the owner. The JDK would generate a
   * record's own two methods at their first call, which takes 30 ms from an app that is starting.
   */
  private record Filter<T>(T owner, @Nullable String name) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Filter<?> that
          && Objects.equals(owner, that.owner)
          && Objects.equals(name, that.name);
    }

    @Override
    public int hashCode() {
      return Objects.hash(owner, name);
    }
  }

  private static final int MOST_LINKS = 8;
  private static final int MOST_PASSES = 20;

  /** A dead service can't be closed, and the system gives a user only so many. */
  private static final int MOST_SERVICES = 8;

  private final EventThread thread;
  private final BiPredicate<T, String> concerns;
  private final Consumer<Set<T>> changed;
  private final Log log;

  /** A JVM waits 300 ms at exit for the JDK's thread that is blocked on file events. */
  private final ExitHook closeOnExit = new ExitHook("lamina-watch-close", this::closeService);

  private volatile GuardedWatchService guarded;
  private volatile List<Interest<T>> interests = List.of();
  private volatile Map<WatchKey, Set<Filter<T>>> filters = Map.of();
  private volatile boolean closed;

  // Only the thread that waits for events uses these.
  private int services = 1;
  private boolean mayHaveLostEvents;

  private FileEvents(
      EventThread thread,
      GuardedWatchService guarded,
      BiPredicate<T, String> concerns,
      Consumer<Set<T>> changed,
      Log log) {
    this.thread = thread;
    this.guarded = guarded;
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
      EventThread thread, BiPredicate<T, String> concerns, Consumer<Set<T>> changed, Log log) {
    GuardedWatchService opened = open(thread, log);
    if (opened == null) {
      return null;
    }
    FileEvents<T> events = new FileEvents<>(thread, opened, concerns, changed, log);
    if (!events.closeOnExit.add()) {
      events.closeService();
      return null;
    }
    thread.drain(events);
    return events;
  }

  private static @Nullable GuardedWatchService open(EventThread thread, Log log) {
    HeapRoom.require();
    try {
      return GuardedWatchService.open(thread);
    } catch (IOException | UnsupportedOperationException e) {
      log.detail("no file events (" + e.getMessage() + "); polling alone");
      return null;
    } catch (NoClassDefFoundError lost) {
      log.warn(
          "no file events, since the JVM has lost a class for them, as by a full heap;"
              + " edits are still found at each poll");
      return null;
    }
  }

  /**
   * Watches exactly these from now on. Call it again after a change, since links may have moved.
   * Returns whether anything new is watched: what changed there until now gave no event.
   */
  public synchronized boolean watch(List<Interest<T>> wanted) {
    interests = wanted;
    return guarded.call(this::register);
  }

  private boolean register() {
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
    for (WatchKey key : before.keySet()) {
      if (!wanted.containsKey(key)) {
        key.cancel();
      }
    }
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
        WatchKey key = folder.register(guarded.service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
        wanted.computeIfAbsent(key, any -> new HashSet<>()).add(filter);
      }
    } catch (IOException | RuntimeException e) {
      log.detail("no file events for " + folder + " (" + e + "); polling alone");
    }
  }

  /** Waits up to so many nanoseconds for events. Returns false once no more will come. */
  boolean dispatchNext(long nanos) {
    if (!guarded.isAlive() && !replaceService()) {
      return false;
    }
    if (mayHaveLostEvents) {
      boolean unused = watch(interests);
      Set<T> owners = new LinkedHashSet<>();
      interests.forEach(interest -> owners.add(interest.owner()));
      changed.accept(owners);
    }
    mayHaveLostEvents = true;
    try {
      WatchKey key = guarded.service.poll(nanos, TimeUnit.NANOSECONDS);
      if (key != null) {
        dispatch(key);
      }
    } catch (ClosedWatchServiceException e) {
      return false;
    } catch (InterruptedException e) {
      // Only close() ends the waiting.
    }
    mayHaveLostEvents = false;
    return true;
  }

  private synchronized boolean replaceService() {
    GuardedWatchService next = closed || services == MOST_SERVICES ? null : open(thread, log);
    if (next == null) {
      if (!closed) {
        log.warn("file events have stopped; edits are still found at each poll");
      }
      return false;
    }
    services++;
    // Cancelling a key of the dead service would hang.
    filters = Map.of();
    guarded = next;
    mayHaveLostEvents = true;
    return true;
  }

  private void dispatch(WatchKey key) {
    List<WatchEvent<?>> events;
    boolean isGone;
    try {
      events = key.pollEvents();
    } finally {
      // A key that is not reset never signals again.
      isGone = !key.reset();
    }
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
    closeOnExit.remove();
  }

  private synchronized void closeService() {
    closed = true;
    guarded.close();
  }
}
