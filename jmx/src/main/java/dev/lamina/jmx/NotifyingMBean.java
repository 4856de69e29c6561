package dev.lamina.jmx;

import dev.lamina.runtime.internal.notify.Event;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.management.ListenerNotFoundException;
import javax.management.MBeanNotificationInfo;
import javax.management.Notification;
import javax.management.NotificationBroadcasterSupport;
import javax.management.NotificationEmitter;
import javax.management.NotificationFilter;
import javax.management.NotificationListener;
import javax.management.ObjectName;

/** The {@code Config} MBean, which also tells of each change and each refusal. */
final class NotifyingMBean extends DescribedMBean implements NotificationEmitter {
  private static final String CHANGED = "lamina.changed";
  private static final String REJECTED = "lamina.rejected";

  /** A connector keeps its last thousand notifications in the app's heap. */
  private static final int MOST_LINES = 100;

  private final ObjectName name;
  private final NotificationBroadcasterSupport listeners = new NotificationBroadcasterSupport();
  private final AtomicLong sequence = new AtomicLong();
  private volatile boolean hasHadListener;

  NotifyingMBean(MBeanDefinition bean, ObjectName name) {
    super(
        bean,
        info(CHANGED, "Values changed. The user data is a line for each key, with old and new"),
        info(REJECTED, "A change was refused. The user data is a line for each problem"));
    this.name = name;
  }

  private static MBeanNotificationInfo info(String type, String description) {
    return new MBeanNotificationInfo(
        new String[] {type}, Notification.class.getName(), description);
  }

  /**
   * Takes the operators' tree, which knows more secrets than the event does. To build it asks the
   * app's own sources, so that waits for somebody to listen.
   */
  void notifyOf(Event event, Supplier<Snapshot> operatorsTree) {
    if (!hasHadListener) {
      return;
    } else if (!event.refusal().isEmpty()) {
      send(REJECTED, event.refusal().stream(), event.refusal().size());
    } else if (!event.items().isEmpty()) {
      Snapshot view = operatorsTree.get();
      int total = Math.max(event.items().size(), event.changed().size());
      send(CHANGED, event.items().stream().map(item -> item.maskedBy(view)), total);
    }
  }

  private void send(String type, Stream<?> items, int total) {
    String[] lines = items.limit(MOST_LINES).map(Object::toString).toArray(String[]::new);
    String message = lines[0] + (total > 1 ? " (and " + (total - 1) + " more)" : "");
    Notification notification = new Notification(type, name, sequence.incrementAndGet(), message);
    notification.setUserData(lines);
    listeners.sendNotification(notification);
  }

  @Override
  public MBeanNotificationInfo[] getNotificationInfo() {
    return getMBeanInfo().getNotifications();
  }

  @Override
  public void addNotificationListener(
      NotificationListener listener, NotificationFilter filter, Object handback) {
    hasHadListener = true;
    listeners.addNotificationListener(listener, filter, handback);
  }

  @Override
  public void removeNotificationListener(NotificationListener listener)
      throws ListenerNotFoundException {
    listeners.removeNotificationListener(listener);
  }

  @Override
  public void removeNotificationListener(
      NotificationListener listener, NotificationFilter filter, Object handback)
      throws ListenerNotFoundException {
    listeners.removeNotificationListener(listener, filter, handback);
  }
}
