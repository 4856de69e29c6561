package dev.lamina.jmx.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns keys back into the objects and arrays of a file. */
public final class NestedJson {
  private final Map<String, NestedJson> children = new LinkedHashMap<>(2);
  private @Nullable JsonNode value;

  /** Puts a value at the end of some member names. */
  public void put(List<String> names, JsonNode leaf) {
    NestedJson at = this;
    for (String name : names) {
      at = at.children.computeIfAbsent(name, unused -> new NestedJson());
    }
    at.value = leaf;
  }

  public ObjectNode toObject() {
    ObjectNode members = JsonNodeFactory.instance.objectNode();
    addMembers("", members);
    return members;
  }

  /** JSON has no room for both a value and children, so those go beside it as {@code "a:b"}. */
  private void addMembers(String prefix, ObjectNode members) {
    children.forEach(
        (name, child) -> {
          members.set(prefix + name, child.content());
          if (child.hasBoth()) {
            child.addMembers(prefix + name + ":", members);
          }
        });
  }

  private JsonNode content() {
    if (value != null) {
      return value;
    }
    return isList()
        ? JsonNodeFactory.instance
            .arrayNode()
            .addAll(children.values().stream().map(NestedJson::content).toList())
        : toObject();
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
