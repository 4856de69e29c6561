package dev.lamina.jmx;

import dev.lamina.Subscription;
import dev.lamina.runtime.internal.engine.Engine;
import java.util.ArrayList;
import java.util.List;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Lamina's MBeans in one server. */
public final class MBeans implements AutoCloseable {
  private final MBeanServer server;
  private final Engine engine;
  private @Nullable Sections sections;
  private final List<ObjectName> names = new ArrayList<>();
  private final List<Subscription> subscriptions = new ArrayList<>();

  /** Registers nothing yet. */
  public MBeans(MBeanServer server, Engine engine) {
    this.engine = engine;
    this.server = server;
  }

  /**
   * Registers all of them. After an error, such as a full heap, it can be called again.
   *
   * @throws JMException if the server refuses one, as when the name is taken; none is left behind
   */
  public void register(Loggers loggers) throws JMException {
    close();
    try {
      start(loggers);
    } catch (JMException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private void start(Loggers loggers) throws JMException {
    Sections sections = new Sections(engine, server);
    this.sections = sections;
    ConfigOperations operations = new ConfigOperations(engine);
    // A caller who goes on to read a section must not meet it while it is being registered again.
    NotifyingMBean config =
        new NotifyingMBean(operations.bean().afterEachChange(sections::refresh), name("Config"));
    add(
        new DescribedMBean(
            LoggingOperations.bean(operations, loggers).afterEachChange(sections::refresh)),
        name("Logging"));

    add(
        new DescribedMBean(
            ReportOperations.bean(engine, loggers).afterEachChange(sections::refresh)),
        name("Reports"));
    add(new DescribedMBean(StatsAttributes.bean(engine)), name("Stats"));
    // After a burst of changes, the first refresh finds them all, and the others nothing to do.
    subscriptions.add(
        engine
            .listeners()
            .add(
                "the Section MBeans",
                event -> event.refusal().isEmpty() ? sections::refresh : null));
    subscriptions.add(
        engine
            .listeners()
            .add(
                "a JMX listener",
                event -> () -> config.notifyOf(event, engine.operatorView()::snapshot)));
    subscriptions.add(
        engine.operatorView().onAppChange(() -> engine.scheduler().at(0, sections::refresh)));
    sections.refresh();
    // Config is registered last, since clients wait for it and then expect the others to be there.
    add(config, name("Config"));
  }

  private void add(DynamicMBean mbean, ObjectName name) throws JMException {
    // The name is noted first, since the server can run out of memory after it has taken the MBean,
    // and close must then still unregister it.
    names.add(name);
    try {
      server.registerMBean(mbean, name);
    } catch (JMException e) {
      names.remove(name);
      throw e;
    }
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
    subscriptions.clear();
    if (sections != null) {
      sections.close();
    }
    names.forEach(name -> unregister(server, name));
    names.clear();
  }
}
