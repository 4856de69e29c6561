package dev.lamina.jmx;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.InvalidAttributeValueException;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.ReflectionException;
import org.jspecify.annotations.Nullable;

/**
 * One top-level section. Each key has an attribute that a console can edit in place, and a
 * read-only one for its origin.
 */
final class SectionMBean implements DynamicMBean {
  static final int MOST_KEYS = 500;
  private static final String CLASS_NAME = "dev.lamina.Section";
  private static final ThreadLocal<@Nullable Boolean> REGISTERING = new ThreadLocal<>();
  private static final String MORE = "(more)";
  private static final String TEXT = String.class.getName();

  /** Consoles sort by name, and the space puts "size (origin)" between "size" and "size2". */
  private static final String ORIGIN = " (origin)";

  /** It is added to the name of an origin for as long as a key has that name. */
  private static final String MARK = "'";

  private final Engine engine;
  private final Key section;
  private final Runnable afterEdit;

  /** The root stands for the top-level keys that have values of their own. */
  SectionMBean(Engine engine, Key section, Runnable afterEdit) {
    this.engine = engine;
    this.afterEdit = afterEdit;
    this.section = section;
  }

  private List<Node> nodes(Snapshot snapshot) {
    Node top = snapshot.node(section);
    Listing listing = engine.listing();
    Stream<Node> nodes =
        section.isRoot()
            ? top.children().stream().filter(child -> isValue(child) && listing.shows(child))
            : listing.entries(top, MOST_KEYS + 2).stream().filter(node -> node != top);
    return nodes.limit(MOST_KEYS + 1).toList();
  }

  private static boolean isValue(Node node) {
    return node.value() != null || (node.isList() && !node.hasChildren());
  }

  private String nameOf(Node node) {
    return node.key().below(section.depth());
  }

  private String originNameOf(Snapshot snapshot, String valueName) {
    String name = valueName + ORIGIN;
    while (isValue(snapshot.node(keyOf(name)))) {
      name += MARK;
    }
    return name;
  }

  /** Returns the key whose origin has this name, or null. */
  private @Nullable Node ownerOfOrigin(Snapshot snapshot, String name) {
    int end = name.lastIndexOf(ORIGIN);
    if (end < 0) {
      return null;
    }
    String valueName = name.substring(0, end);
    Node owner = snapshot.node(keyOf(valueName));
    return isValue(owner) && originNameOf(snapshot, valueName).equals(name) ? owner : null;
  }

  /** The server asks a new MBean for its info, only to learn its class. That is nobody's look. */
  static void register(MBeanServer server, DynamicMBean mbean, ObjectName name) throws JMException {
    REGISTERING.set(true);
    try {
      server.registerMBean(mbean, name);
    } finally {
      REGISTERING.remove();
    }
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    return REGISTERING.get() != null
        ? new MBeanInfo(CLASS_NAME, "", null, null, null, null)
        : infoIn(engine.operatorView().snapshot());
  }

  MBeanInfo infoIn(Snapshot snapshot) {
    List<Node> nodes = nodes(snapshot);
    List<MBeanAttributeInfo> attributes = new ArrayList<>();
    for (Node node : nodes.subList(0, Math.min(nodes.size(), MOST_KEYS))) {
      // The time that an override has left is omitted, since a console never reads this text again.
      String origin = SafeText.line("From " + KeyReport.of(node, "", false).originText());
      boolean isWritable = engine.overrides().allows(node.key());
      String name = nameOf(node);
      attributes.add(new MBeanAttributeInfo(name, TEXT, origin, true, isWritable, false));
      attributes.add(
          new MBeanAttributeInfo(
              originNameOf(snapshot, name),
              TEXT,
              "Where the value comes from now, and what it shadows",
              true,
              false,
              false));
    }
    if (nodes.size() > MOST_KEYS) {
      attributes.add(new MBeanAttributeInfo(MORE, TEXT, limitNotice(), true, false, false));
    }
    return new MBeanInfo(
        CLASS_NAME,
        SafeText.line(section.isRoot() ? "The top-level keys" : "The keys below " + section)
            + ". An edit is an override; undo it with unset of the Config MBean.",
        attributes.toArray(MBeanAttributeInfo[]::new),
        null,
        null,
        null);
  }

  private static String limitNotice() {
    return "Only the first "
        + MOST_KEYS
        + " keys are listed; use show, get and set of the Config MBean";
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    if (name.equals(MORE)) {
      return limitNotice();
    }
    Snapshot snapshot = engine.operatorView().snapshot();
    Node owner = ownerOfOrigin(snapshot, name);
    if (owner != null) {
      return SafeText.line(engine.explain(snapshot, owner.key()).originText());
    }
    String shown = Masking.shown(existing(snapshot, name));
    return shown == null ? "[]" : shown;
  }

  private String keyToWrite(String name) throws AttributeNotFoundException {
    Snapshot snapshot = engine.operatorView().snapshot();
    Node owner = ownerOfOrigin(snapshot, name);
    if (owner != null) {
      throw new AttributeNotFoundException(
          SafeText.line(
              "an origin is read-only; write the attribute " + SafeText.brief(nameOf(owner))));
    }
    return existing(snapshot, name).key().toString();
  }

  private Node existing(Snapshot snapshot, String name) throws AttributeNotFoundException {
    Node node = snapshot.node(keyOf(name));
    if (!isValue(node)) {
      throw new AttributeNotFoundException(
          SafeText.line(SafeText.brief(node.key() + " is not set")));
    }
    return node;
  }

  private Key keyOf(String name) {
    return section.isRoot() ? Key.of(name) : Key.of(section + ":" + name);
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    return DescribedMBean.readAll(this, names);
  }

  @Override
  public void setAttribute(Attribute attribute)
      throws AttributeNotFoundException, InvalidAttributeValueException {
    String key = keyToWrite(attribute.getName());
    String value = textOf(attribute);
    ClientErrors.sanitize(
        () -> {
          engine.overrides().make(JmxCaller.current(), ChangeRequest.set(key, value));
          afterEdit.run();
          return key;
        });
  }

  private static String textOf(Attribute attribute) throws InvalidAttributeValueException {
    if (attribute.getValue() instanceof String text) {
      return text;
    }
    throw new InvalidAttributeValueException("the value must be a String");
  }

  /** Sets all or none. JMX allows no exception here, so a refusal is an empty list. */
  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    try {
      Map<String, String> values = new LinkedHashMap<>();
      for (Attribute attribute : attributes.asList()) {
        values.put(keyToWrite(attribute.getName()), textOf(attribute));
      }
      engine.overrides().make(JmxCaller.current(), ChangeRequest.setAll(values));
      afterEdit.run();
      return getAttributes(
          attributes.asList().stream().map(Attribute::getName).toArray(String[]::new));
    } catch (JMException | IllegalArgumentException e) {
      return new AttributeList();
    }
  }

  @Override
  public Object invoke(String name, Object[] arguments, String[] signature)
      throws ReflectionException {
    throw DescribedMBean.noSuchOperation(name);
  }
}
