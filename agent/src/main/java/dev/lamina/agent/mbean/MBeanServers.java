package dev.lamina.agent.mbean;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.ArrayList;
import java.util.List;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerDelegate;
import javax.management.MBeanServerFactory;
import javax.management.MalformedObjectNameException;
import javax.management.NotificationListener;
import javax.management.ObjectName;

/** Follows the MBean servers that the app creates, and creates none. */
final class MBeanServers {
  private final NotificationListener listener;
  private final Engine engine;
  private List<MBeanServer> known = List.of();

  /** A change may come upon a server first, and serves only its own keys there. */
  private boolean hasFoundOne;

  /** The listener hears of each MBean that comes or goes, with its server as the handback. */
  MBeanServers(NotificationListener listener, Engine engine) {
    this.listener = listener;
    this.engine = engine;
  }

  static boolean isName(String text) {
    try {
      ObjectName unused = new ObjectName(text);
      return true;
    } catch (MalformedObjectNameException e) {
      return false;
    }
  }

  /** Says whether a server has been created or released since this was last asked. */
  synchronized boolean haveChanged() {
    boolean haveChanged = hasFoundOne || !MBeanServerFactory.findMBeanServer(null).equals(known);
    hasFoundOne = false;
    return haveChanged;
  }

  /** Returns the servers, all of which are listened to. The committer's lock must be held. */
  List<MBeanServer> all() {
    List<MBeanServer> present = MBeanServerFactory.findMBeanServer(null);
    List<MBeanServer> added = new ArrayList<>(present);
    synchronized (this) {
      added.removeAll(known);
      known = present;
      hasFoundOne |= !added.isEmpty();
    }
    for (MBeanServer server : added) {
      try {
        server.addNotificationListener(MBeanServerDelegate.DELEGATE_NAME, listener, null, server);
      } catch (JMException | RuntimeException e) {
        String message =
            "an MBean server does not tell of new MBeans, so they get a value only when its key changes: ";
        engine.report(Fault.warning("", "Lamina:Inject", message + StackTraces.describe(e)));
      }
    }
    return present;
  }
}
