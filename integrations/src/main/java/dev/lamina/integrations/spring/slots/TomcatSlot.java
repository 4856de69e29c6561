package dev.lamina.integrations.spring.slots;

import dev.lamina.runtime.internal.readers.Verdict;
import java.lang.reflect.Field;
import java.util.Objects;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.AbstractProtocol;
import org.apache.tomcat.util.threads.LimitLatch;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** A limit of the embedded Tomcat, which Boot copies into its connector at start. */
public final class TomcatSlot extends Slot {
  private final AbstractProtocol<?> protocol;
  private final boolean isThreads;

  private TomcatSlot(AbstractProtocol<?> protocol, boolean isThreads) {
    super(protocol, isThreads);
    this.protocol = protocol;
    this.isThreads = isThreads;
  }

  /** Returns null for the threads of a Tomcat that has no pool of its own. */
  public static @Nullable Slot of(Object tomcat, boolean isThreads) {
    Connector[] connectors = ((Tomcat) tomcat).getService().findConnectors();
    return connectors.length > 0
            && connectors[0].getProtocolHandler() instanceof AbstractProtocol<?> protocol
            && (!isThreads || protocol.getMaxThreads() >= 0)
        ? new TomcatSlot(protocol, isThreads)
        : null;
  }

  @Override
  public void check(@Nullable Object value) {
    int least = isThreads ? Math.max(1, protocol.getMinSpareThreads()) : 1;
    if (value instanceof Integer limit && limit < least) {
      String setting = least > 1 ? "'s threads.min-spare" : "";
      throw new ValueRefused(
          "is too small for Tomcat%s; give %d or more".formatted(setting, least));
    }
  }

  @Override
  Held read() {
    return Held.of(isThreads ? protocol.getMaxThreads() : protocol.getMaxConnections());
  }

  @Override
  Held write(Held now, @Nullable Object value) {
    int limit = (Integer) Objects.requireNonNull(value);
    if (isThreads) {
      protocol.setMaxThreads(limit);
    } else {
      protocol.setMaxConnections(limit);
      wakeAcceptor();
    }
    return read();
  }

  /**
   * At its limit, Tomcat's acceptor sleeps until a connection closes, even if the limit has risen.
   * To count one connection in and out again wakes it.
   */
  private void wakeAcceptor() {
    Object endpoint = fieldOf(protocol, "endpoint");
    if (endpoint != null
        && fieldOf(endpoint, "connectionLimitLatch") instanceof LimitLatch latch
        && latch.hasQueuedThreads()
        && latch.getCount() < latch.getLimit()) {
      try {
        latch.countUpOrAwait();
        latch.countDown();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private static @Nullable Object fieldOf(Object owner, String name) {
    Field field = Objects.requireNonNull(ReflectionUtils.findField(owner.getClass(), name));
    field.setAccessible(true);
    return ReflectionUtils.getField(field, owner);
  }

  @Override
  public Verdict verdict(String name) {
    return Verdict.applied(name, "");
  }
}
