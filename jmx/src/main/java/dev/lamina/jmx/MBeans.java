package dev.lamina.jmx;

import dev.lamina.Subscription;
import dev.lamina.runtime.internal.live.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/** Lamina's MBeans in one server. */
public final class MBeans implements AutoCloseable {
  private final MBeanServer server;
  private final Sections sections;
  private final List<ObjectName> names = new ArrayList<>();
  private final List<Subscription> subscriptions = new ArrayList<>();

  private MBeans(MBeanServer server, Engine engine) {
    this.server = server;
    this.sections = new Sections(engine, server);
  }

  /**
   * Registers all of them.
   *
   * @throws JMException if the server refuses one, as when the name is taken; none is left behind
   */
  public static MBeans register(MBeanServer server, Engine engine, Loggers loggers)
      throws JMException {
    MBeans mbeans = new MBeans(server, engine);
    try {
      mbeans.start(engine, loggers);
      return mbeans;
    } catch (JMException | RuntimeException e) {
      mbeans.close();
      throw e;
    }
  }

  private void start(Engine engine, Loggers loggers) throws JMException {
    ConfigOperations operations = new ConfigOperations(engine);
    // A caller who goes on to read a section must not meet it while it is being registered again.
    NotifyingMBean config =
        new NotifyingMBean(operations.bean().afterEachChange(sections::refresh), name("Config"));
    add(
        new DescribedMBean(
            LoggingOperations.bean(operations, loggers).afterEachChange(sections::refresh)),
        name("Logging"));

    // A burst of changes costs one refresh.
    AtomicBoolean isDue = new AtomicBoolean();
    Runnable refresh =
        () -> {
          isDue.set(false);
          sections.refresh();
        };
    subscriptions.add(
        engine
            .listeners()
            .add(
                "the Section MBeans",
                event -> event.refusal().isEmpty() && !isDue.getAndSet(true) ? refresh : null));
    subscriptions.add(engine.listeners().add("a JMX listener", event -> () -> config.tell(event)));
    sections.refresh();
    // Last, since clients wait for this one and then expect the rest.
    add(config, name("Config"));
  }

  private void add(DynamicMBean mbean, ObjectName name) throws JMException {
    server.registerMBean(mbean, name);
    names.add(name);
  }

  /** Returns the name of the MBean of a type, such as {@code Config}. */
  public static ObjectName name(String type) {
    try {
      return new ObjectName("dev.lamina:type=" + type);
    } catch (MalformedObjectNameException e) {
      throw new IllegalStateException(e);
    }
  }

  static void unregister(MBeanServer server, ObjectName name) {
    try {
      server.unregisterMBean(name);
    } catch (JMException e) {
      // Any client may have removed it already.
    }
  }

  @Override
  public void close() {
    subscriptions.forEach(Subscription::close);
    sections.close();
    names.forEach(name -> unregister(server, name));
    names.clear();
  }
}
