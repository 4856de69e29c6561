package dev.lamina.jmx;

import dev.lamina.runtime.internal.live.Engine;
import dev.lamina.runtime.internal.text.Inert;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.watch.Threads;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Keeps the {@code Section} MBeans in step with the tree. */
final class Sections {
  static final int MOST = 200;
  private static final String ROOT = "(root)";
  private static final String MORE = "(more)";

  private record Registered(DynamicMBean mbean, List<String> attributes) {}

  private final Engine engine;
  private final MBeanServer server;
  private final Map<ObjectName, Registered> registered = new HashMap<>();
  private boolean closed;

  Sections(Engine engine, MBeanServer server) {
    this.engine = engine;
    this.server = server;
  }

  /** JConsole ignores a changed MBeanInfo, so a section that gains or loses a key is added anew. */
  synchronized void refresh() {
    Map<ObjectName, Registered> wanted = closed ? Map.of() : wanted();
    for (Map.Entry<ObjectName, Registered> old : Map.copyOf(registered).entrySet()) {
      ObjectName name = old.getKey();
      Registered next = wanted.get(name);
      if (next == null || !next.attributes().equals(old.getValue().attributes())) {
        registered.remove(name);
        MBeans.unregister(server, name);
      }
    }
    wanted.forEach(
        (name, section) -> {
          if (registered.putIfAbsent(name, section) == null) {
            try {
              server.registerMBean(section.mbean(), name);
            } catch (JMException e) {
              engine.log().warn(Inert.line("can't register " + name + ": " + Threads.describe(e)));
            }
          }
        });
  }

  private Map<ObjectName, Registered> wanted() {
    Map<ObjectName, Registered> wanted = new LinkedHashMap<>();
    add(wanted, ROOT, Key.ROOT);
    Listing listing = engine.listing();
    for (Node top : engine.snapshot().root().children()) {
      if (top.hasChildren() && listing.shows(top)) {
        if (wanted.size() == MOST) {
          wanted.put(nameOf(MORE), new Registered(limitNotice(), List.of()));
          break;
        }
        add(wanted, top.key().name(), top.key());
      }
    }
    return wanted;
  }

  private void add(Map<ObjectName, Registered> wanted, String name, Key key) {
    SectionMBean section = new SectionMBean(engine, key);
    List<String> attributes = section.names();
    if (!attributes.isEmpty()) {
      wanted.putIfAbsent(nameOf(name), new Registered(section, attributes));
    }
  }

  private static DynamicMBean limitNotice() {
    String text =
        "Only the first "
            + MOST
            + " sections have MBeans; use show, get and set of the Config MBean";
    return new DescribedMBean(
        new Bean(
            "Section",
            text,
            List.of(new Bean.Reading(MORE, text, String.class, () -> text)),
            List.of()));
  }

  private static ObjectName nameOf(String section) {
    String name = Inert.line(section);
    boolean isPlain = !name.isEmpty() && name.chars().noneMatch(c -> ",=:\"*?".indexOf(c) >= 0);
    return MBeans.name("Section,name=" + (isPlain ? name : ObjectName.quote(name)));
  }

  synchronized void close() {
    closed = true;
    refresh();
  }
}
