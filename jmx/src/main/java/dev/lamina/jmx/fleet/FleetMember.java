package dev.lamina.jmx.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.override.FleetOverrides;
import dev.lamina.runtime.internal.store.Backoff;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.watch.Threads;
import dev.lamina.runtime.internal.watch.Worker;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One JVM in a fleet. It follows the fleet's overrides and answers requests, in the order in which
 * they were written, on one thread.
 *
 * <p>Each watch begins with a read of all that there is, and lasts only for one poll interval. So
 * neither a connection that dies without a word nor an event that etcd loses has a lasting effect.
 */
public final class FleetMember extends Worker implements AutoCloseable {
  /** It keeps the junk that others may put under the prefix out of the app's heap. */
  private static final int LARGEST_ANSWER_OF_ETCD = 4 << 20;

  private static final int MOST_REMEMBERED = 1000;

  private final Engine engine;
  private final Etcd etcd;
  private final FleetKeys keys;
  private final Registration self;
  private final FleetOverrides overrides;
  private final Responder responder;
  private final Duration pollInterval;
  private final Outage outage;
  private final Membership membership;
  private final Backoff backoff = new Backoff();

  /** By their keys in etcd. */
  private final Map<String, FleetOverrides.Wanted> wanted = new TreeMap<>();

  private final Map<String, Fault> unreadable = new ConcurrentHashMap<>();
  private final Set<String> answered = new LinkedHashSet<>();
  private ListenerResults listeners = ListenerResults.none();
  private long lastChange;
  private boolean hasJoined;
  private volatile Etcd.@Nullable Events watch;
  private volatile boolean isClosed;

  /**
   * Prepares a member, which does nothing until it is run.
   *
   * @throws IllegalArgumentException if a setting is not valid
   */
  public FleetMember(Engine engine, FleetOverrides overrides, Responder responder) {
    super("following the fleet", engine.log());
    SourceContext settings = engine.sourceContext();
    this.engine = engine;
    this.overrides = overrides;
    this.responder = responder;
    this.etcd =
        new Etcd(
            engine.options().text(Option.FLEET), settings, LARGEST_ANSWER_OF_ETCD, Duration.ZERO);
    this.keys = new FleetKeys(etcd.prefix());
    this.self = ThisJvm.registration(settings);
    this.pollInterval = settings.duration("Lamina:Etcd:PollInterval", Duration.ofSeconds(30));
    this.outage = new Outage(etcd.name(), engine::logProblems);
    Outage ofLease = new Outage(etcd.name(), engine::logProblems);
    Duration lease = settings.duration("Lamina:Fleet:Lease", Duration.ofSeconds(20));
    this.membership =
        new Membership(etcd, keys, self, lease, ofLease, this::endWatch, engine.log());
    Stream.<ProblemSource>of(
            this, membership, outage, ofLease, overrides, all -> all.addAll(unreadable.values()))
        .forEach(engine::reportFrom);
  }

  @Override
  protected boolean step() {
    try {
      follow();
      backoff.reset();
    } catch (IOException e) {
      if (!isClosed) {
        outage.note(e);
        succeeded();
        LockSupport.parkNanos(backoff.next().toNanos());
        boolean unused = Thread.interrupted();
      }
    }
    return !isClosed;
  }

  private void follow() throws IOException {
    Etcd.Contents all = etcd.read(keys.overrides(), Etcd.NONE);
    List<Etcd.Entry> present = new ArrayList<>(all.entries());
    present.addAll(waitingRequests(all.revision()));
    try (Etcd.Events events = etcd.watch(keys.overridesAndRequests(), all.revision() + 1)) {
      watch = events;
      // It differs from member to member, so that a fleet does not reconnect in step.
      events.limitTo(
          pollInterval.dividedBy(100).multipliedBy(ThreadLocalRandom.current().nextInt(75, 126)));
      wanted.clear();
      unreadable.clear();
      take(present);
      join();
      succeeded();
      outage.isOver();
      backoff.reset();
      for (List<Etcd.Entry> next = events.next(); next != null; next = events.next()) {
        take(next);
      }
    } finally {
      watch = null;
    }
  }

  /** Junk among the requests must not keep a member from its overrides. */
  private List<Etcd.Entry> waitingRequests(long revision) {
    try {
      return etcd.read(keys.requests(), revision).entries();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** A member is listed only once it has the fleet's overrides. */
  private void join() throws IOException {
    if (!hasJoined) {
      Threads.daemon("lamina-fleet-lease", membership).start();
      hasJoined = true;
    }
    membership.verify();
  }

  private void endWatch() {
    Etcd.Events open = watch;
    if (open != null) {
      open.close();
    }
  }

  /** The overrides come first, since a request of the same transaction asks what they have done. */
  private void take(List<Etcd.Entry> entries) throws IOException {
    Map<Etcd.Entry, FleetRequest> requests = new LinkedHashMap<>();
    FleetOverrides.Change cause = null;
    for (Etcd.Entry entry : entries) {
      if (entry.key().startsWith(keys.overrides().start())) {
        takeOverride(entry);
        continue;
      }
      FleetRequest request = requestIn(entry);
      if (request != null) {
        requests.put(entry, request);
        FleetEdit edit =
            request.operation() == FleetRequest.Operation.CHANGED
                ? FleetKeys.parse(FleetEdit.class, request.argument(), FleetKeys.LARGEST_REQUEST)
                : null;
        if (edit != null) {
          lastChange = entry.revision();
          cause = edit.command().numbered(lastChange);
        }
      }
    }
    update(cause);
    for (Map.Entry<Etcd.Entry, FleetRequest> request : requests.entrySet()) {
      answer(request.getKey(), request.getValue());
    }
  }

  private void takeOverride(Etcd.Entry entry) {
    wanted.remove(entry.key());
    unreadable.remove(entry.key());
    SharedOverride override =
        FleetKeys.parse(SharedOverride.class, entry.value(), FleetKeys.LARGEST_REQUEST);
    if (override != null && entry.key().equals(keys.override(Key.of(override.key())))) {
      wanted.put(entry.key(), override.toWanted(entry.revision()));
    } else if (!entry.isDeleted() && unreadable.size() < Limits.PROBLEMS) {
      unreadable.put(
          entry.key(),
          Fault.warning(
              "etcd:" + SafeText.brief(entry.key()),
              "",
              "is no override that Lamina has written, and is ignored; delete it"));
    }
  }

  private void update(FleetOverrides.@Nullable Change cause) {
    try {
      ListenerResults results = overrides.update(List.copyOf(wanted.values()), cause);
      listeners = cause == null ? listeners : results;
    } catch (IllegalArgumentException anotherChangeHangs) {
      // The overrides wait, and that change commits them when it ends.
    }
    engine.logProblems();
  }

  /**
   * Returns null unless it is a sound request that is meant for this JVM, and whose command still
   * waits.
   */
  private @Nullable FleetRequest requestIn(Etcd.Entry entry) {
    boolean isNew =
        entry.key().startsWith(keys.requests().start()) && !answered.contains(entry.key());
    FleetRequest request =
        isNew
            ? FleetKeys.parse(FleetRequest.class, entry.value(), FleetKeys.LARGEST_REQUEST)
            : null;
    return request != null
            && request.lease() != Etcd.NONE
            && (request.members().isEmpty() || request.members().contains(self.id()))
        ? request
        : null;
  }

  private void answer(Etcd.Entry entry, FleetRequest request) throws IOException {
    // Clocks may differ, so a change also needs etcd's word that its command has not ended.
    if (request.until().isBefore(Instant.now())
        || (request.operation() == FleetRequest.Operation.CHANGE
            && !etcd.isAlive(request.lease()))) {
      return;
    }
    answered.add(entry.key());
    if (answered.size() > MOST_REMEMBERED) {
      answered.remove(answered.iterator().next());
    }
    String json =
        ReportJson.write(
            responder.answer(
                request, new Responder.Situation(entry.revision(), lastChange, listeners)));
    if (json.getBytes(UTF_8).length > FleetAnswer.LARGEST) {
      json =
          ReportJson.write(
              FleetAnswer.failed(
                  Failure.Kind.REFUSED,
                  "the answer is too large for etcd; name a section, or ask this JVM with --pid or --url"));
    }
    String id = entry.key().substring(keys.requests().start().length());
    try {
      long unused = etcd.put(keys.answersTo(id).start() + self.id(), json, request.lease());
    } catch (Etcd.Gone commandHasEnded) {
      // Nobody waits for it.
    } catch (IOException e) {
      if (request.operation() != FleetRequest.Operation.CHANGE) {
        // After reconnecting, it is found again if its command still waits.
        answered.remove(entry.key());
      }
      throw e;
    }
  }

  /** Leaves the fleet. Its overrides stay in effect until their ends. */
  @Override
  public void close() {
    isClosed = true;
    membership.leave();
    etcd.close();
  }
}
