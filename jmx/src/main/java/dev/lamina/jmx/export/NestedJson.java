package dev.lamina.jmx.export;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns keys back into the maps and lists of a file. */
public final class NestedJson {
  private final Map<String, NestedJson> children = new LinkedHashMap<>(2);
  private @Nullable Object value;

  /** Puts a value, of a type that {@link JsonText} can write, at the end of some member names. */
  public void put(List<String> names, Object leaf) {
    NestedJson at = this;
    for (String name : names) {
      at = at.children.computeIfAbsent(name, unused -> new NestedJson());
    }
    at.value = leaf;
  }

  public Map<String, Object> members() {
    Map<String, Object> members = new LinkedHashMap<>();
    addMembers("", members);
    return members;
  }

  /** JSON has no room for both a value and children, so those go beside it as {@code "a:b"}. */
  private void addMembers(String prefix, Map<String, Object> members) {
    children.forEach(
        (name, child) -> {
          members.put(prefix + name, child.content());
          if (child.hasBoth()) {
            child.addMembers(prefix + name + ":", members);
          }
        });
  }

  private Object content() {
    if (value != null) {
      return value;
    }
    return isList() ? children.values().stream().map(NestedJson::content).toList() : members();
  }

  private boolean hasBoth() {
    return value != null && !children.isEmpty();
  }

  private boolean isList() {
    int index = 0;
    for (Map.Entry<String, NestedJson> child : children.entrySet()) {
      if (!child.getKey().equals(String.valueOf(index++)) || child.getValue().hasBoth()) {
        return false;
      }
    }
    return true;
  }
}
