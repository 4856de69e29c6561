package dev.lamina.agent.mbean;

import dev.lamina.agent.security.Privileges;
import dev.lamina.runtime.internal.engine.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.MBeanServer;
import javax.management.MBeanServerNotification;
import javax.management.Notification;
import javax.management.NotificationListener;

/**
 * Runs the rules for MBean attributes. A change of a key reaches the MBeans in its transaction. An
 * MBean that comes later gets its value on the loop, between changes: the thread that registers it
 * may hold locks that a setter needs, and must not wait for a change.
 */
public final class AttributeRules implements NotificationListener {
  /** Nothing tells of a new server. */
  private static final long PAUSE_BETWEEN_LOOKS = 500_000_000L;

  private static final long TIME_FOR_AN_MBEAN_TO_START = 1_000_000_000L;

  private final Engine engine;
  private final MBeanServers servers;
  private final List<AttributeBinding> bindings = new ArrayList<>();
  private final AtomicBoolean isCatchUpDue = new AtomicBoolean();

  // Not lambdas, since they are made before main.
  private final class LookForServers implements Runnable {
    @Override
    public void run() {
      if (servers.haveChanged()) {
        catchUpSoon();
      }
      engine.scheduler().at(engine.scheduler().now() + PAUSE_BETWEEN_LOOKS, this);
    }
  }

  private final class CatchUpSoon implements Runnable {
    @Override
    public void run() {
      catchUpSoon();
    }
  }

  private AttributeRules(Engine engine) {
    this.engine = engine;
    this.servers = new MBeanServers(this, engine);
  }

  /** Makes the attributes follow their keys, for as long as the engine runs. */
  public static void start(List<AttributeRule> rules, Engine engine) {
    AttributeRules running = new AttributeRules(engine);
    List<RuleTargets> earlier = new ArrayList<>();
    for (AttributeRule rule : rules) {
      RuleTargets targets =
          new RuleTargets(rule, List.copyOf(earlier), running.servers, engine.shapes());
      earlier.add(targets);
      running.bindings.add(new AttributeBinding(rule, targets, engine, running.new CatchUpSoon()));
    }
    engine.bindings().registerTolerantly(running.bindings);
    // The loop's queue is also what keeps the bindings alive.
    engine.scheduler().at(engine.scheduler().now(), running.new LookForServers());
  }

  @Override
  public void handleNotification(Notification notification, Object server) {
    if (notification instanceof MBeanServerNotification event) {
      boolean isOfARule = false;
      for (AttributeBinding binding : bindings) {
        isOfARule |= binding.targets().cameOrWent((MBeanServer) server, event.getMBeanName());
      }
      if (isOfARule) {
        boolean unused = Privileges.areNeeded() ? Privileges.get(this::catchUpSoon) : catchUpSoon();
      }
    }
  }

  /** Returns false if that was due already, as when many MBeans register in a row. */
  private boolean catchUpSoon() {
    if (isCatchUpDue.getAndSet(true)) {
      return false;
    }
    engine.runBetweenChanges(this::catchUp);
    return true;
  }

  private void catchUp() {
    isCatchUpDue.set(false);
    for (AttributeBinding binding : bindings) {
      binding.catchUp();
      engine.bindings().noteState(binding);
      for (BoundAttribute target : binding.targets().registered()) {
        if (target.hasJustRegistered()) {
          repeatWriteLater(target);
        }
      }
    }
    engine.logProblems();
  }

  /**
   * An MBean often registers first and starts then. Tomcat's reads its limit, builds a pool with
   * it, and only then passes writes on to the pool. A write in between reads back as taken, and has
   * no effect. One of two writes that are far enough apart falls outside that gap.
   */
  private void repeatWriteLater(BoundAttribute target) {
    long due = engine.scheduler().now() + TIME_FOR_AN_MBEAN_TO_START;
    engine.scheduler().at(due, () -> engine.runBetweenChanges(target::repeatWrite));
  }
}
