package dev.lamina.jmx;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Keeps the {@code Section} MBeans in step with the tree. */
final class Sections {
  static final int MOST = 200;
  private static final String ROOT = "(root)";
  private static final String MORE = "(more)";

  /** An MBean, with the names of its attributes as consoles have been told them. */
  private record Registered(DynamicMBean mbean, Set<String> attributes) {}

  private final Engine engine;
  private final MBeanServer server;
  private Map<ObjectName, Registered> registered = Map.of();
  private List<Layer> seenLayers = List.of();
  private boolean closed;

  /** True during a refresh, and so after one that an error has cut short. */
  private boolean isRefreshing;

  Sections(Engine engine, MBeanServer server) {
    this.engine = engine;
    this.server = server;
  }

  /**
   * JConsole ignores a changed MBeanInfo, so a section is registered anew when keys come or go.
   * That blanks the console's panel, and so a new value, origin or order is no reason for it.
   */
  synchronized void refresh() {
    if (isRefreshing) {
      unregisterAll();
    }
    isRefreshing = true;
    Map<ObjectName, Registered> before = registered;
    registered = closed ? Map.of() : wanted();
    before.keySet().stream()
        .filter(name -> !registered.containsKey(name))
        .forEach(name -> MBeans.unregister(server, name));
    registered.forEach(
        (name, section) -> {
          Registered old = before.get(name);
          if (old != null && old.attributes().equals(section.attributes())) {
            return;
          } else if (old != null) {
            MBeans.unregister(server, name);
          }
          try {
            SectionMBean.register(server, section.mbean(), name);
          } catch (JMException e) {
            engine
                .log()
                .warn(SafeText.line("can't register " + name + ": " + StackTraces.describe(e)));
          }
        });
    isRefreshing = false;
  }

  private void unregisterAll() {
    server
        .queryNames(MBeans.name("Section,*"), null)
        .forEach(name -> MBeans.unregister(server, name));
    registered = Map.of();
    seenLayers = List.of();
  }

  private Map<ObjectName, Registered> wanted() {
    Snapshot now = engine.operatorView().outline();
    List<Layer> differing = takeDifferingLayers(now.layers());
    if (differing.isEmpty()) {
      return registered;
    }
    Map<ObjectName, Registered> wanted = new LinkedHashMap<>();
    add(wanted, nameOf(ROOT), Key.ROOT, now);
    Listing listing = engine.listing();
    for (Node top : now.root().children()) {
      if (!top.hasChildren()) {
        continue;
      } else if (wanted.size() == MOST && listing.shows(top)) {
        wanted.put(nameOf(MORE), new Registered(limitNotice(), Set.of()));
        break;
      }
      ObjectName name = nameOf(top.key().name());
      Registered known = registered.get(name);
      if (known != null
          && differing.stream().noneMatch(layer -> layer.hasTopLevel(top.key().name()))) {
        wanted.put(name, known);
      } else {
        add(wanted, name, top.key(), now);
      }
    }
    return wanted;
  }

  /** Returns the layers that have come or gone since the last call. */
  private List<Layer> takeDifferingLayers(List<Layer> layers) {
    List<Layer> before = seenLayers;
    seenLayers = layers;
    return Stream.concat(before.stream(), layers.stream())
        .filter(layer -> !before.contains(layer) || !layers.contains(layer))
        .toList();
  }

  private void add(Map<ObjectName, Registered> wanted, ObjectName name, Key key, Snapshot outline) {
    SectionMBean section = new SectionMBean(engine, key, this::refresh);
    Set<String> attributes =
        Stream.of(section.infoIn(outline).getAttributes())
            .map(MBeanAttributeInfo::getName)
            .collect(Collectors.toSet());
    if (!attributes.isEmpty()) {
      wanted.putIfAbsent(name, new Registered(section, attributes));
    }
  }

  private static DynamicMBean limitNotice() {
    String text =
        "Only the first "
            + MOST
            + " sections have MBeans; use show, get and set of the Config MBean";
    return new DescribedMBean(
        new MBeanDefinition(
            "Section",
            text,
            List.of(new MBeanDefinition.ReadOnlyAttribute(MORE, text, String.class, () -> text)),
            List.of()));
  }

  private static ObjectName nameOf(String section) {
    String name = SafeText.line(section);
    boolean isPlain = !name.isEmpty() && name.chars().noneMatch(c -> ",=:\"*?".indexOf(c) >= 0);
    return MBeans.name("Section,name=" + (isPlain ? name : ObjectName.quote(name)));
  }

  synchronized void close() {
    closed = true;
    refresh();
  }
}
