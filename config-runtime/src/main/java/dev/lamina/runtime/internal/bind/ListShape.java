package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An array or collection: a list, or text with commas. Indexed keys change single items. */
final class ListShape extends Shape {
  private final Shape element;

  ListShape(Class<?> type, Shape element) {
    super(type);
    this.element = element;
  }

  @Override
  public Form form() {
    return Form.LIST;
  }

  @Override
  public Shape element() {
    return element;
  }

  @Override
  @Nullable Object fromNode(Node node, Binder binder) {
    int errors = binder.errors();
    Map<Integer, @Nullable Object> items = new TreeMap<>();
    List<Node> named = new ArrayList<>(0);
    for (Node child : node.children(element.takesEmptySection())) {
      int index = Names.index(child.key().name());
      if ((child.key().continuesName() && binder.isWholeName(node))
          || binder.isClaimed(child.key())) {
        // In a map, "v1.1" beside "v1" is another entry.
        continue;
      }
      if (!child.exists()) {
        if (index >= 0 && !binder.leavesOut(element, child)) {
          items.put(index, element.fromNode(child, binder));
        }
      } else if (index < 0) {
        named.add(child);
      } else if (element.isSetAt(child)) {
        items.put(index, element.fromNode(child, binder));
      } else {
        binder.missing(element, child);
      }
    }
    String value = node.value();
    if (value != null && isResolved(node, binder)) {
      split(value, items, node, binder);
    }
    if (value == null && !node.isList() && items.isEmpty() && binder.errors() == errors) {
      items.put(0, onlyItem(node, binder));
    } else {
      for (Node child : named) {
        binder.unknown(child, List.of());
      }
    }
    return binder.errors() > errors ? null : collect(items.values(), node, binder);
  }

  /** XML can't tell an object from a list of one. */
  private @Nullable Object onlyItem(Node node, Binder binder) {
    if (element.form() == Form.OBJECT) {
      return element.fromNode(node, binder);
    }
    binder.error(node, "is a section, but a list is needed; write [a, b] or a,b");
    return null;
  }

  @Override
  @Nullable Object fromText(String text, Node where, Binder binder) {
    int errors = binder.errors();
    Map<Integer, @Nullable Object> items = new TreeMap<>();
    split(text, items, where, binder);
    return binder.errors() > errors ? null : collect(items.values(), where, binder);
  }

  private void split(String text, Map<Integer, @Nullable Object> items, Node where, Binder binder) {
    String list = text.strip();
    List<String> parts = list.startsWith("[") ? BracketedList.items(list) : null;
    if (parts == null && list.startsWith("[\"")) {
      binder.reject(where, text, "is not a whole list; write [\"a\", \"b\"] or a,b");
      return;
    } else if (parts == null) {
      parts = splitAtCommas(list, where, binder);
    }
    for (int i = 0; i < parts.size(); i++) {
      if (!items.containsKey(i)) {
        items.put(i, element.fromText(parts.get(i), where, binder));
      }
    }
  }

  private static List<String> splitAtCommas(String list, Node where, Binder binder) {
    if (list.contains("\\,")) {
      binder.doubt(
          where,
          "is split at every comma, even after a backslash; write [\"a,b\", \"c\"] to say where"
              + " its items end");
    }
    List<String> parts = new ArrayList<>();
    for (String part : list.split(",", -1)) {
      parts.add(part.strip());
    }
    if (parts.get(parts.size() - 1).isEmpty()) {
      parts.remove(parts.size() - 1);
    }
    return parts;
  }

  @Override
  @Nullable Object whenMissing(Node node, Binder binder) {
    return collect(List.of(), node, binder);
  }

  @SuppressWarnings("unchecked")
  private @Nullable Object collect(Collection<?> items, Node node, Binder binder) {
    Class<?> type = type();
    try {
      if (type.isArray()) {
        Object array = Array.newInstance(type.getComponentType(), items.size());
        int index = 0;
        for (Object item : items) {
          Array.set(array, index++, item);
        }
        return array;
      } else if (type.isAssignableFrom(List.class)) {
        return Collections.unmodifiableList(new ArrayList<>(items));
      } else if (type == Set.class) {
        return Collections.unmodifiableSet(new LinkedHashSet<>(items));
      } else if (type.isAssignableFrom(NavigableSet.class)) {
        return Collections.unmodifiableNavigableSet(new TreeSet<>(items));
      }
      if ((type == EnumSet.class || !ObjectLayout.isJdk(type)) && binder.skipsAppCode()) {
        return null;
      }
      Collection<Object> concrete =
          (Collection<Object>)
              (type == EnumSet.class
                  ? type.getMethod("noneOf", Class.class).invoke(null, element.type())
                  : type.getConstructor().newInstance());
      concrete.addAll(items);
      return concrete;
    } catch (ReflectiveOperationException | RuntimeException e) {
      binder.error(node, "can't be made a " + type.getName() + "; declare a List or a Set");
      return null;
    }
  }
}
