package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Children;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.AnnotatedType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A map. Its keys keep their spelling and their dots. */
final class MapShape extends Shape {
  private final Shape keys;
  private final Shape element;

  MapShape(Class<?> type, Shape keys, Shape element) {
    super(type);
    this.keys = keys;
    this.element = element;
  }

  static Shape of(Class<?> raw, Generic map, @Nullable AnnotatedType annotated, Shapes shapes) {
    if (raw.getName().equals("java.util.Properties")) {
      Shape text = new ValueShape(String.class, null);
      return new MapShape(raw, text, text);
    }
    return new MapShape(
        raw, shapes.argument(map, annotated, 0), shapes.argument(map, annotated, 1));
  }

  @Override
  public Form form() {
    return Form.MAP;
  }

  @Override
  public Shape keys() {
    return keys;
  }

  @Override
  public Shape element() {
    return element;
  }

  @Override
  @Nullable Object fromNode(Node node, Binder binder) {
    int errors = binder.errors();
    if (!binder.expectSection(node)) {
      return null;
    }
    List<Node> entries = new ArrayList<>();
    List<Node> claimed = new ArrayList<>(0);
    for (Node entry : entries(node, !binder.isWholeName(node))) {
      if (!binder.isClaimed(entry.key().prefix(node.key().depth() + 1))) {
        addWithLongerNames(entry, entries, claimed, binder);
      }
    }
    if (!claimed.isEmpty()) {
      Children.sortInFileOrder(entries);
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    for (Node segment : claimed) {
      binder.claim(segment);
    }
    for (Node entry : entries) {
      if (!binder.leavesOut(element, entry)) {
        put(entry, node, map, binder);
      }
    }
    for (Node segment : claimed) {
      binder.release(segment);
    }
    return binder.errors() > errors ? null : collect(map, node, binder);
  }

  @Override
  public List<Node> entriesAt(Node node) {
    List<Node> found = new ArrayList<>();
    Binder trial = new Binder(false, List.of()).trial();
    for (Node entry : entries(node, true)) {
      addWithLongerNames(entry, found, new ArrayList<>(), trial);
    }
    return found;
  }

  /** An entry that is {@code {}} sets the map, though it puts no value in the tree. */
  @Override
  public boolean isSetAt(Node node) {
    if (super.isSetAt(node)) {
      return true;
    }
    return element.takesEmptySection() && !node.exists() && !node.children(true).isEmpty();
  }

  private void put(Node entry, Node section, Map<Object, Object> map, Binder binder) {
    Object key = keys.fromText(entry.key().dottedBelow(section.key().depth()), entry, binder);
    if (key instanceof String) {
      doubtMergedSpellings(entry, section, binder);
    }
    if (isWholeName(entry)) {
      binder.wholeName(entry);
    }
    Object value = element.fromNode(entry, binder);
    if (key != null && value != null && map.put(key, value) != null) {
      binder.error(entry, "means the same map key as an earlier one; keep one of them");
    }
  }

  /** The key rules suit the names of settings, but jo-ann and joann may be two people. */
  private static void doubtMergedSpellings(Node entry, Node section, Binder binder) {
    for (Key key = entry.key(); key.depth() > section.key().depth(); key = key.parent()) {
      Node segment = key.depth() == entry.key().depth() ? entry : entry.snapshot().node(key);
      String other = segment.otherSpellingInFiles();
      if (other != null) {
        String name = SafeText.brief(other);
        binder.doubt(
            segment,
            "is one map key with "
                + name
                + " of another file; spell them alike, or put both in brackets, as \"["
                + name
                + "]\", if they are two");
      }
    }
  }

  /** Adds an entry, and those whose names go on from its own after a colon. */
  private void addWithLongerNames(
      Node entry, List<Node> entries, List<Node> claimed, Binder binder) {
    // A map of plain values has whole names already, and Object takes any split.
    boolean maySplit = element.form() != Form.VALUE && element.form() != Form.ANYTHING;
    int ownChildren = 0;
    boolean anyColon = false;
    for (Node child : maySplit ? entry.children(element.takesEmptySection()) : List.<Node>of()) {
      anyColon |= child.key().followsColonInName();
      ownChildren += child.key().continuesName() ? 0 : 1;
    }
    List<Node> longer = anyColon ? ColonNames.continuing(entry, element, binder) : List.of();
    if (longer.isEmpty()
        || ownChildren > longer.size()
        || entry.kind() != null
        || entry.isWrittenEmpty()) {
      entries.add(entry);
    }
    for (Node segment : longer) {
      claimed.add(segment);
      for (Node end : Children.endsOfNamesThrough(segment, element.takesEmptySection())) {
        addWithLongerNames(end, entries, claimed, binder);
      }
    }
  }

  private List<Node> entries(Node section, boolean withinName) {
    List<Node> entries = new ArrayList<>();
    boolean holdsValues = innermost().form() == Form.VALUE;
    Set<Object> taken = new LinkedHashSet<>();
    for (Node child : Children.named(section, withinName, element.takesEmptySection())) {
      if (holdsValues) {
        flatten(child, entries);
        continue;
      }
      // In "main.size": 3 the dot can only be a separator, since an object needs members.
      boolean isMember =
          element.form() == Form.OBJECT
              && child.exists()
              && !child.hasChildren()
              && !element.isText()
              && !child.key().isEnclosed();
      Node entry =
          isMember ? section.at(child.key().without(section.key().depth()).prefix(1)) : child;
      if (taken.add(entry.key())) {
        entries.add(entry);
      }
    }
    return entries;
  }

  private static boolean isWholeName(Node entry) {
    for (Node child : entry.children()) {
      if (!child.key().continuesName()) {
        return true;
      }
    }
    return entry.isList() || entry.value() != null || entry.isWrittenEmpty();
  }

  private Shape innermost() {
    Shape inner = element;
    for (Shape next; inner.form() != Form.MAP && (next = inner.element()) != null; ) {
      inner = next;
    }
    return inner;
  }

  /** Below a map of plain values, {@code org.acme=warn} is one entry, however it was written. */
  private void flatten(Node node, List<Node> entries) {
    List<Node> children = Children.named(node, false);
    boolean isIndexed =
        element.form() == Form.LIST
            && !children.isEmpty()
            && Names.index(children.get(0).key().name()) >= 0;
    if (node.value() != null || node.isList() || isIndexed) {
      entries.add(node);
    }
    if (!node.isList() && !isIndexed) {
      for (Node child : children) {
        flatten(child, entries);
      }
    }
  }

  @Override
  @Nullable Object fromText(String text, Node where, Binder binder) {
    if (text.isBlank()) {
      return whenMissing(where, binder);
    }
    binder.reject(where, text, Binder.NEEDS_SECTION);
    return null;
  }

  @Override
  @Nullable Object whenMissing(Node node, Binder binder) {
    return collect(new LinkedHashMap<>(), node, binder);
  }

  @SuppressWarnings("unchecked")
  private @Nullable Object collect(Map<Object, Object> entries, Node node, Binder binder) {
    Class<?> type = type();
    try {
      if (type == Map.class) {
        return Collections.unmodifiableMap(entries);
      } else if (type.isAssignableFrom(NavigableMap.class)) {
        return Collections.unmodifiableNavigableMap(new TreeMap<>(entries));
      }
      if (!ObjectLayout.isJdk(type) && binder.skipsAppCode()) {
        return null;
      }
      Map<Object, Object> concrete =
          (Map<Object, Object>)
              (type == EnumMap.class
                  ? type.getConstructor(Class.class).newInstance(keys.type())
                  : type.getConstructor().newInstance());
      concrete.putAll(entries);
      return concrete;
    } catch (ReflectiveOperationException | RuntimeException e) {
      binder.error(node, "can't be made a " + type.getName() + "; declare a Map");
      return null;
    }
  }
}
