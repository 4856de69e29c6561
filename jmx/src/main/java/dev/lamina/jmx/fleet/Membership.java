package dev.lamina.jmx.fleet;

import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.store.Backoff;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.watch.Worker;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Keeps a member's registration in etcd, under a lease that it renews. */
final class Membership extends Worker {
  private final Etcd etcd;
  private final FleetKeys keys;
  private final Registration self;
  private final Duration lifetime;
  private final Outage outage;
  private final Runnable whenCutOff;
  private final Backoff backoff = new Backoff();
  private volatile long lease = Etcd.NONE;
  private volatile boolean isRegistered;
  private volatile boolean isClosed;
  private boolean hasEverRegistered;

  /** Takes what to do when etcd does not answer, since a watch may then be dead without a word. */
  Membership(
      Etcd etcd,
      FleetKeys keys,
      Registration self,
      Duration lifetime,
      Outage outage,
      Runnable whenCutOff,
      Log log) {
    super("keeping this JVM in its fleet", log);
    this.etcd = etcd;
    this.keys = keys;
    this.self = self;
    this.lifetime = lifetime;
    this.outage = outage;
    this.whenCutOff = whenCutOff;
  }

  @Override
  protected boolean step() {
    Duration pause = lifetime.dividedBy(3);
    try {
      if (!isRegistered || !etcd.renew(lease)) {
        register();
      }
      outage.isOver();
      backoff.reset();
    } catch (IOException e) {
      outage.note(e);
      whenCutOff.run();
      pause = Collections.min(List.of(pause, backoff.next()));
    }
    succeeded();
    LockSupport.parkNanos(pause.toNanos());
    boolean unused = Thread.interrupted();
    return !isClosed;
  }

  private void register() throws IOException {
    isRegistered = false;
    lease = etcd.grant(lifetime);
    if (!hasEverRegistered) {
      removeKilledNamesakes();
    }
    if (!isClosed) {
      long unused = etcd.put(ownKey(), ReportJson.write(self), lease);
      isRegistered = true;
      hasEverRegistered = true;
    }
  }

  private String ownKey() {
    return keys.membersNamed(self.name()).start() + self.id();
  }

  /**
   * A restart need not wait for the lease of the JVM that it replaces. Two containers that share a
   * host name can mistake each other for that JVM. Then the living one registers again, and since
   * each removes namesakes only once, both stay.
   */
  private void removeKilledNamesakes() throws IOException {
    for (Etcd.Entry entry : etcd.read(keys.membersNamed(self.name()), Etcd.NONE).entries()) {
      Registration other =
          FleetKeys.parse(Registration.class, entry.value(), FleetKeys.LARGEST_REQUEST);
      if (other != null && seemsKilledHere(other)) {
        etcd.delete(entry.key());
      }
    }
  }

  /** In a container, the JVM before a restart had the same pid. */
  private boolean seemsKilledHere(Registration other) {
    return other.host().equals(self.host())
        && (other.pid() == self.pid() || ProcessHandle.of(other.pid()).isEmpty());
  }

  /** Has it register again if its key has been deleted although its lease goes on. */
  void verify() throws IOException {
    if (isRegistered && etcd.read(Etcd.Range.below(ownKey()), Etcd.NONE).entries().isEmpty()) {
      isRegistered = false;
    }
  }

  /** Leaves the fleet at once, so that no command waits for this JVM. */
  void leave() {
    isClosed = true;
    try {
      if (lease != Etcd.NONE) {
        etcd.revoke(lease);
      }
    } catch (IOException e) {
      // The lease ends by itself.
    }
  }
}
