package dev.lamina.integrations.spring;

import java.util.List;
import java.util.Objects;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.AbstractProtocol;
import org.jspecify.annotations.Nullable;

/** A limit of the embedded Tomcat, which Boot copies into its connector at start. */
final class TomcatTarget extends PropertyTarget {
  private final AbstractProtocol<?> protocol;
  private final boolean isThreads;

  private TomcatTarget(PropertiesBean bean, List<BeanProperty> path, AbstractProtocol<?> protocol) {
    super(bean, path);
    this.protocol = protocol;
    this.isThreads = bean.keyOf(path).endsWith("threads.max");
  }

  /** Takes the server that {@link Targets} has found. */
  static PropertyTarget of(PropertiesBean bean, List<BeanProperty> path, Object server) {
    Connector[] connectors = ((Tomcat) server).getService().findConnectors();
    return connectors.length > 0
            && connectors[0].getProtocolHandler() instanceof AbstractProtocol<?> protocol
        ? new TomcatTarget(bean, path, protocol)
        : new PropertyTarget(bean, path);
  }

  @Override
  public String name() {
    return isThreads ? "Tomcat's maxThreads" : "Tomcat's maxConnections";
  }

  @Override
  public @Nullable String whyNotLive() {
    return isThreads && protocol.getMaxThreads() < 0
        ? "Tomcat runs on virtual threads, or on an executor that is not its own"
        : null;
  }

  @Override
  public @Nullable Converted valueIn(ContextVersion version) {
    Converted converted = super.valueIn(version);
    if (converted != null
        && converted.value() instanceof Integer limit
        && isOverriddenIn(version)) {
      int least = isThreads ? Math.max(1, protocol.getMinSpareThreads()) : 1;
      if (limit < least) {
        throw new ValueRefused(
            "is too small for Tomcat"
                + (least > 1 ? "'s threads.min-spare" : "")
                + "; give "
                + least
                + " or more");
      }
    }
    return converted;
  }

  @Override
  public Converted read() {
    return new Converted(isThreads ? protocol.getMaxThreads() : protocol.getMaxConnections());
  }

  @Override
  public void write(@Nullable Object value) {
    int limit = (Integer) Objects.requireNonNull(value);
    if (isThreads) {
      protocol.setMaxThreads(limit);
    } else {
      protocol.setMaxConnections(limit);
    }
  }

  @Override
  public Undo remember(ContextVersion now) {
    Object own = read().value();
    return () -> write(own);
  }

  @Override
  public String caveat() {
    return "";
  }
}
