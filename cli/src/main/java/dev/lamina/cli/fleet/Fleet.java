package dev.lamina.cli.fleet;

import dev.lamina.jmx.fleet.FleetAnswer;
import dev.lamina.jmx.fleet.FleetKeys;
import dev.lamina.jmx.fleet.FleetRequest;
import dev.lamina.jmx.fleet.Registration;
import dev.lamina.jmx.fleet.SharedOverride;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import dev.lamina.runtime.internal.store.etcd.Transaction;
import dev.lamina.spi.SourceContext;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One command's connection to a fleet. All that it writes but overrides goes with its leases. */
public final class Fleet implements Closeable {
  private static final int LARGEST_ANSWER_OF_ETCD = 1 << 30;
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** A request still counts so long after its command has given up, since clocks differ. */
  private static final Duration CLOCK_SKEW = Duration.ofSeconds(10);

  /** A change that is in etcd, with the members' answers by their ids. */
  public record Written(long number, Map<String, FleetAnswer> answers) {}

  /** A member may write answers but no request, and so could not use a lease that holds one. */
  private record Leases(long ofRequests, long ofAnswers, long grantedNanos) {}

  private interface Sending {
    /** Returns the revision of the request, or {@link Etcd#NONE} if it was not written. */
    long send(String key, String request, long lease) throws IOException;
  }

  private final Etcd etcd;
  private final FleetKeys keys;
  private final Duration timeout;
  private final String who = System.getProperty("user.name");
  private @Nullable Leases leases;

  public Fleet(String location, SourceContext settings) {
    this.etcd = new Etcd(location, settings, LARGEST_ANSWER_OF_ETCD, PATIENCE);
    this.keys = new FleetKeys(etcd.prefix());
    this.timeout = settings.duration("Lamina:Fleet:Timeout", Duration.ofSeconds(10));
  }

  public String name() {
    return etcd.name();
  }

  public String who() {
    return who;
  }

  /** Returns the members by their names, in order. A name that two have is followed by the id. */
  public Map<String, Registration> members() throws IOException {
    Map<String, List<Registration>> byName =
        etcd.read(keys.members(), Etcd.NONE).entries().stream()
            .flatMap(
                entry ->
                    Stream.ofNullable(
                        FleetKeys.parse(
                            Registration.class, entry.value(), FleetKeys.LARGEST_REQUEST)))
            .collect(Collectors.groupingBy(Registration::name));
    Map<String, Registration> members = new TreeMap<>();
    byName.forEach(
        (name, same) ->
            same.forEach(one -> members.put(same.size() == 1 ? name : name + "#" + one.id(), one)));
    return members;
  }

  /** Returns the overrides at a revision, or with {@link Etcd#NONE} as they are now. */
  StoredOverrides overrides(long revision) throws IOException {
    return new StoredOverrides(etcd.read(keys.overrides(), revision), keys);
  }

  /**
   * Returns an answer from each member, by its id. One that comes too late is a failure.
   *
   * @param areAll whether these are all that there are, so that the request need not name them
   */
  public Map<String, FleetAnswer> ask(
      FleetRequest.Operation operation,
      String argument,
      Collection<Registration> members,
      boolean areAll)
      throws IOException {
    return members.isEmpty()
        ? Map.of()
        : exchange(operation, argument, members, areAll, etcd::put).answers;
  }

  /**
   * Writes a change, unless the overrides are no longer those that it was tried on. Then it returns
   * null.
   */
  public @Nullable Written write(EditPlans.Plan plan, Collection<Registration> members)
      throws IOException {
    Map<Instant, Long> leasesByEnd = new HashMap<>();
    for (SharedOverride override : plan.edit().written()) {
      Instant end = override.end();
      if (end != null && !leasesByEnd.containsKey(end)) {
        leasesByEnd.put(end, etcd.grant(Duration.between(Instant.now(), end).abs().plusSeconds(1)));
      }
    }
    Written written =
        exchange(
            FleetRequest.Operation.CHANGED,
            ReportJson.write(plan.edit()),
            members,
            true,
            (key, request, lease) -> {
              try {
                return etcd.commit(
                    withEdit(new Transaction(key, request, lease), plan, leasesByEnd));
              } catch (IOException e) {
                throw Etcd.isRefusal(e)
                    ? e
                    : new IOException(
                        e.getMessage()
                            + "\nit is not known whether the change has been written; see `lamina status --fleet`",
                        e);
              }
            });
    return written.number == Etcd.NONE ? null : written;
  }

  private Transaction withEdit(
      Transaction transaction, EditPlans.Plan plan, Map<Instant, Long> leasesByEnd) {
    transaction.requireNoPutAfter(keys.overrides(), plan.basis().revision());
    Set<String> outdated = new HashSet<>();
    for (Key key : plan.edit().keys()) {
      transaction.requireRevision(plan.basis().nameOf(key), plan.basis().revisionOf(key));
      outdated.add(plan.basis().nameOf(key));
    }
    for (SharedOverride override : plan.edit().written()) {
      String name = keys.override(Key.of(override.key()));
      transaction.put(
          name, ReportJson.write(override), leasesByEnd.getOrDefault(override.end(), Etcd.NONE));
      outdated.remove(name);
    }
    outdated.forEach(transaction::delete);
    return transaction;
  }

  private Written exchange(
      FleetRequest.Operation operation,
      String argument,
      Collection<Registration> members,
      boolean areAll,
      Sending sending)
      throws IOException {
    String id = UUID.randomUUID().toString();
    Leases own = leases();
    List<String> ids = members.stream().map(Registration::id).toList();
    String request =
        ReportJson.write(
            new FleetRequest(
                operation,
                argument,
                areAll ? List.of() : ids,
                who,
                Instant.now().plus(timeout).plus(CLOCK_SKEW),
                own.ofAnswers));
    if (request.length() > FleetKeys.LARGEST_REQUEST) {
      throw new IllegalArgumentException(
          "that is more than a fleet takes in one change; use a file or a store");
    }
    try (Answers answers = new Answers(etcd, keys.answersTo(id))) {
      long revision = sending.send(keys.requests().start() + id, request, own.ofRequests);
      return new Written(revision, revision == Etcd.NONE ? Map.of() : answers.await(ids, timeout));
    }
  }

  /** They outlast each wait for answers, and end soon after a command that is killed. */
  private synchronized Leases leases() throws IOException {
    Duration margin = Duration.ofSeconds(10);
    Leases known = leases;
    if (known == null || System.nanoTime() - known.grantedNanos > margin.toNanos() / 2) {
      boolean areRenewed =
          known != null && etcd.renew(known.ofRequests) && etcd.renew(known.ofAnswers);
      known =
          known != null && areRenewed
              ? new Leases(known.ofRequests, known.ofAnswers, System.nanoTime())
              : new Leases(
                  etcd.grant(timeout.plus(margin)),
                  etcd.grant(timeout.plus(margin)),
                  System.nanoTime());
      leases = known;
    }
    return known;
  }

  @Override
  public synchronized void close() {
    try (etcd) {
      Leases own = leases;
      if (own != null) {
        etcd.revoke(own.ofAnswers);
        etcd.revoke(own.ofRequests);
      }
    } catch (IOException e) {
      // The leases end by themselves.
    }
  }
}
