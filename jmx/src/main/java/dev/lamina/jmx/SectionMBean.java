package dev.lamina.jmx;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Provenance;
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
import javax.management.ReflectionException;

/** One top-level section, with an attribute for each key that a console can edit in place. */
final class SectionMBean implements DynamicMBean {
  static final int MOST_ATTRIBUTES = 500;
  private static final String MORE = "(more)";
  private static final String TEXT = String.class.getName();

  private final Engine engine;
  private final Key section;
  private final Runnable afterEdit;

  /** The root stands for the top-level keys that have values of their own. */
  SectionMBean(Engine engine, Key section, Runnable afterEdit) {
    this.engine = engine;
    this.afterEdit = afterEdit;
    this.section = section;
  }

  private List<Node> nodes() {
    Node top = engine.operatorView().snapshot().node(section);
    Listing listing = engine.listing();
    Stream<Node> nodes =
        section.isRoot()
            ? top.children().stream().filter(child -> isValue(child) && listing.shows(child))
            : listing.entries(top, MOST_ATTRIBUTES + 2).stream().filter(node -> node != top);
    return nodes.limit(MOST_ATTRIBUTES + 1).toList();
  }

  private static boolean isValue(Node node) {
    return node.value() != null || (node.isList() && !node.hasChildren());
  }

  private String nameOf(Node node) {
    return node.key().below(section.depth());
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    List<Node> nodes = nodes();
    List<MBeanAttributeInfo> attributes = new ArrayList<>();
    for (Node node : nodes.subList(0, Math.min(nodes.size(), MOST_ATTRIBUTES))) {
      // The time that an override has left is omitted, since a console never reads this text again.
      String origin =
          SafeText.line("From " + EntryRow.of(node, new Provenance(node, "", false)).origin());
      boolean isWritable = engine.overrides().allows(node.key());
      attributes.add(new MBeanAttributeInfo(nameOf(node), TEXT, origin, true, isWritable, false));
    }
    if (nodes.size() > MOST_ATTRIBUTES) {
      attributes.add(new MBeanAttributeInfo(MORE, TEXT, limitNotice(), true, false, false));
    }
    return new MBeanInfo(
        "dev.lamina.Section",
        SafeText.line(section.isRoot() ? "The top-level keys" : "The keys below " + section)
            + ". An edit is an override; undo it with unset of the Config MBean.",
        attributes.toArray(MBeanAttributeInfo[]::new),
        null,
        null,
        null);
  }

  private static String limitNotice() {
    return "Only the first "
        + MOST_ATTRIBUTES
        + " keys are listed; use show, get and set of the Config MBean";
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    if (name.equals(MORE)) {
      return limitNotice();
    }
    String shown = Masking.shown(existing(name));
    return shown == null ? "[]" : shown;
  }

  private Node existing(String name) throws AttributeNotFoundException {
    Node node = engine.operatorView().snapshot().node(keyOf(name));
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
    String key = existing(attribute.getName()).key().toString();
    String value = textOf(attribute);
    ClientErrors.sanitize(
        () -> {
          engine.overrides().set(JmxCaller.current(), key, value);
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
        values.put(existing(attribute.getName()).key().toString(), textOf(attribute));
      }
      engine.overrides().setAll(JmxCaller.current(), values);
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
