package dev.lamina.cli.app;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.lamina.runtime.internal.bind.Member;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.catalogue.ValueTexts;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.SecretNames;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A JSON Schema for one of an app's files. It requires no key and allows unknown ones, since a file
 * is only one layer, and may hold keys that the app reads in other ways.
 */
public final class Schema {
  private final Set<String> types = new LinkedHashSet<>();
  private final ObjectNode facets = JsonNodeFactory.instance.objectNode();
  private final Map<Key, Schema> properties = new LinkedHashMap<>();
  private final Map<String, Schema> subtypes = new LinkedHashMap<>();
  private @Nullable Schema element;

  private final Key path;

  private Schema(Key path) {
    this.path = path;
  }

  public static JsonNode of(App app) {
    Schema root = new Schema(Key.ROOT);
    root.facets.put("$schema", "http://json-schema.org/draft-07/schema#");
    root.types.add("object");
    for (App.Declared setting : app.settings()) {
      root.addBelow(setting.field().member(), new ArrayList<>());
      root.at(setting.field().key())
          .facets
          .putIfAbsent("description", TextNode.valueOf(setting.field().name()));
    }
    return root.write("");
  }

  private Schema at(Key below) {
    Schema schema = this;
    for (int depth = 1; depth <= below.depth(); depth++) {
      schema.types.add("object");
      String name = below.prefix(depth).name();
      Key whole = schema.path.resolve(name);
      schema = schema.properties.computeIfAbsent(Key.of(name), unused -> new Schema(whole));
    }
    return schema;
  }

  private void addBelow(Member member, List<Class<?>> enclosing) {
    Schema schema = at(member.key());
    schema.add(member, enclosing);
    schema.describe(member.description());
    for (Key key : member.formerKeys()) {
      // Where "db" has become "db:main", the old key is still a section in good use.
      if (!member.key().startsWith(key)) {
        Schema former = at(key);
        former.add(member.shape(), enclosing);
        former.facets.put("deprecated", true);
        former.describe("Has been renamed; write " + schema.path);
      } else {
        at(key).types.addAll(schema.types);
      }
    }
  }

  private void describe(String description) {
    if (!description.isEmpty()) {
      facets.put("description", description);
    }
  }

  private void add(Member member, List<Class<?>> enclosing) {
    add(member.shape(), enclosing);
    if (member.defaultText() != null
        && !member.isSecret()
        && !SecretNames.isSecret(member.key().toString(), member.defaultText())
        && !SecretNames.isSecret(path.toString(), member.defaultText())) {
      facets.set(
          "default",
          JsonValues.of(
              ValueTexts.typed(
                  Credentials.maskInValue(member.defaultText()), member.shape().type())));
    }
    member.constraints().forEach(constraint -> ValueSchemas.constrain(constraint, facets));
  }

  private void add(Shape shape, List<Class<?>> enclosing) {
    Shape inner = shape.element();
    switch (shape.form()) {
      case VALUE -> {
        ValueSchemas.describe(shape.type(), types, facets);
        if (!shape.subtypes().isEmpty()) {
          addObject(shape, enclosing);
        }
      }
      case OPTIONAL -> add(Objects.requireNonNull(inner), enclosing);
      case LIST, MAP -> {
        // A list may also be text with commas, or an object that changes single items.
        types.addAll(
            shape.form() == Shape.Form.LIST
                ? List.of("array", "string", "number", "object")
                : List.of("object"));
        element = element == null ? new Schema(path.resolve("0")) : element;
        element.add(Objects.requireNonNull(inner), enclosing);
        element.describe(inner.inside().description());
      }
      case OBJECT -> addObject(shape, enclosing);
      case ANYTHING -> types.addAll(List.of("object", "array", "string", "number", "boolean"));
    }
  }

  private void addObject(Shape shape, List<Class<?>> enclosing) {
    types.addAll(shape.isText() ? List.of("object", "string", "number") : List.of("object"));
    if (enclosing.contains(shape.type())) {
      return;
    }
    enclosing.add(shape.type());
    if (shape.subtypes().isEmpty()) {
      shape.members().forEach(member -> addBelow(member, enclosing));
    } else {
      Schema typeKey = at(Key.of("type"));
      typeKey.types.add("string");
      ValueSchemas.oneOf(List.copyOf(shape.subtypes().keySet()), typeKey.facets);
      shape
          .subtypes()
          .forEach(
              (name, subtype) ->
                  subtypes
                      .computeIfAbsent(name, unused -> new Schema(path))
                      .add(subtype, enclosing));
    }
    enclosing.remove(shape.type());
  }

  /** A subtype's keys are checked only where it is named, since two may differ on one key. */
  private void writeSubtypes(ObjectNode json, String pointer) {
    subtypes.forEach(
        (name, schema) -> {
          ArrayNode cases = json.withArrayProperty("allOf");
          String below = pointer + "/allOf/" + cases.size() + "/then";
          ObjectNode one = cases.addObject();
          ObjectNode condition = one.putObject("if").put("type", "object");
          condition.putArray("required").add("type");
          condition
              .putObject("properties")
              .putObject("type")
              .put("type", "string")
              .put("pattern", "^" + ValueSchemas.anySpelling(name) + "$");
          one.set("then", schema.write(below));
        });
  }

  private ObjectNode write(String pointer) {
    ObjectNode json = facets.deepCopy();
    ArrayNode allowed = json.putArray("type");
    types.forEach(allowed::add);
    if (!pointer.isEmpty()) {
      allowed.add("null");
    }

    properties.forEach(
        (key, schema) -> {
          String below =
              pointer + "/properties/" + key.name().replace("~", "~0").replace("/", "~1");
          json.withObjectProperty("properties").set(key.name(), schema.write(below));
          // The exact name is left to "properties", or each error would be reported twice.
          json.withObjectProperty("patternProperties")
              .putObject(
                  "^(?!"
                      + ValueSchemas.exactly(key.name())
                      + "$)"
                      + ValueSchemas.anySpelling(key.name())
                      + "$")
              .put("$ref", reference(below));
        });

    writeSubtypes(json, pointer);
    if (element != null) {
      String keyword = types.contains("array") ? "items" : "additionalProperties";
      json.set(keyword, element.write(pointer + "/" + keyword));
    }
    return json;
  }

  private static String reference(String pointer) {
    try {
      return new URI(null, null, pointer).toASCIIString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
