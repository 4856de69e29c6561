package dev.lamina.cli.app;

import com.fasterxml.jackson.databind.node.NullNode;
import dev.lamina.jmx.export.JsonText;
import dev.lamina.jmx.export.NestedJson;
import dev.lamina.runtime.internal.bind.Member;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.catalogue.Defaults;
import dev.lamina.runtime.internal.catalogue.Defaults.Special;
import dev.lamina.runtime.internal.catalogue.ValueTexts;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.placeholders.Placeholder;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A first {@code appsettings.json}, with which the app gets the values that it has without one. */
public final class StarterFile {
  private final Map<Key, Object> values = new LinkedHashMap<>();
  private final Map<Key, String> notes = new LinkedHashMap<>();
  private final Map<Key, String> descriptions = new HashMap<>();
  private final Snapshot packaged;

  /** Whatever is written at such a key would replace the secrets that a lower file has below it. */
  private final Set<Key> aroundSecrets = new HashSet<>();

  private final Set<Key> namedBySecrets = new HashSet<>();

  public StarterFile(App app) throws IOException {
    packaged = PackagedFiles.of(app);
    for (App.Declared setting : app.settings()) {
      add(Key.ROOT, setting.field().member(), Defaults.of(setting.field()), new ArrayList<>());
    }
    Stream.concat(aroundSecrets.stream(), namedBySecrets.stream())
        .filter(values::containsKey)
        .forEach(this::leaveOutSecret);
  }

  private boolean hasSecretMember(Key key, Shape shape, List<Class<?>> enclosing) {
    Shape element = shape.element();
    if (element != null) {
      return hasSecretMember(key.resolve("0"), element, enclosing);
    } else if (enclosing.contains(shape.type())) {
      return false;
    }
    List<Class<?>> inner = Stream.concat(enclosing.stream(), Stream.of(shape.type())).toList();
    return shape.members().stream()
        .anyMatch(
            member -> {
              Key below = key.resolve(member.key().toString());
              return member.isSecret()
                  || isSecret(packaged.node(below), member.shape())
                  || hasSecretMember(below, member.shape(), inner);
            });
  }

  /** The default is what the initializer assigns, or null if nothing does. */
  private void add(
      Key section, Member member, @Nullable Object assigned, List<Class<?>> enclosing) {
    Key key = section.append(member.key());
    if (!member.description().isEmpty()) {
      descriptions.putIfAbsent(key, member.description());
    }
    if (member.formerKeys().stream()
        .anyMatch(
            former ->
                member.shape().isSetAt(packaged.node(section.append(former)))
                    && !key.startsWith(section.append(former)))) {
      notes.put(key, "is left out, since the jar's own file sets it under a former key");
      return;
    }
    Shape shape = member.shape();
    Node node = packaged.node(key);
    String text = member.defaultText();
    if (hasSecretMember(key, shape, new ArrayList<>())) {
      aroundSecrets.add(key);
    }
    if (text != null && isSecret(node, shape) && Placeholder.isWhole(text)) {
      namedBySecrets.add(Placeholder.keyNamedBy(text));
    }
    if (shape.form() == Shape.Form.OBJECT
        && node.value() == null
        && (text == null || text.isBlank())
        && !(assigned instanceof Special)
        && !enclosing.contains(shape.type())) {
      addMembers(key, shape, assigned, enclosing);
    } else if (isSecret(node, shape) && shape.form() != Shape.Form.OBJECT) {
      leaveOutSecret(key);
    } else if (node.exists()) {
      copyPackaged(node, shape);
    } else if (text != null) {
      putDefault(key, text, shape);
    } else if (assigned == null
        && shape.form() != Shape.Form.OPTIONAL
        && (shape.element() == null || enclosing.isEmpty())) {
      putNull(key, "is required; fill it in");
    } else if (assigned == null || assigned == Special.NOTHING) {
      values.putIfAbsent(
          key, shape.form() == Shape.Form.LIST && assigned == null ? List.of() : NullNode.instance);
    } else {
      addLiteral(key, shape, assigned);
    }
  }

  /** In a file, a placeholder that nothing resolves is an error, which in a default it is not. */
  private void putDefault(Key key, String text, Shape shape) {
    if (text.contains("${")) {
      putNull(key, "has a default with a placeholder; null keeps it");
    } else {
      put(key, ValueTexts.typed(text, shape.type()));
    }
  }

  /** Which keys a sealed type has depends on its subtype. */
  private void addSealed(Key key, Shape shape) {
    Node node = packaged.node(key);
    if (node.exists()) {
      copyPackaged(node, shape);
    } else {
      putNull(
          key.resolve("type"),
          "is required; write one of " + String.join(", ", shape.subtypes().keySet()));
    }
  }

  /** Whatever its name suggests, a boolean is secret only if it is declared so. */
  private static boolean isSecret(Node node, Shape shape) {
    boolean isBoolean = shape.type() == boolean.class || shape.type() == Boolean.class;
    return isBoolean ? Masking.isDeclared(node) : Masking.isSecret(node);
  }

  private void addMembers(
      Key key, Shape shape, @Nullable Object assigned, List<Class<?>> enclosing) {
    boolean isSealed = !shape.subtypes().isEmpty();
    if (assigned != null && (isSealed || !canBeSpelledOut(key, shape, assigned))) {
      // Setting any one key would replace the whole of the initializer's object.
      putNull(key, "has a default that the app computes; null keeps it");
      return;
    } else if (isSealed) {
      addSealed(key, shape);
      return;
    }
    List<Object> arguments =
        assigned instanceof Defaults.Created created ? created.arguments() : List.of();
    enclosing.add(shape.type());
    for (int i = 0; i < shape.members().size(); i++) {
      Member member = shape.members().get(i);
      Key below = key.resolve(member.key().toString());
      Field field = member.field();
      if (!arguments.isEmpty()
          && member.defaultText() != null
          && !packaged.node(below).exists()
          && literal(member.shape(), arguments.get(i)) != null) {
        // While the section is not set, the initializer's argument holds and not the @Default.
        addLiteral(below, member.shape(), arguments.get(i));
        descriptions.putIfAbsent(below, member.description());
      } else if (member.isFactoryArgument()) {
        Object own = member.isNullable() ? Special.NOTHING : null;
        add(key, member, member.hasOwnDefault() ? Special.COMPUTED : own, enclosing);
      } else if (shape.type().isRecord()) {
        add(key, member, arguments.isEmpty() ? null : arguments.get(i), enclosing);
      } else {
        Object own = field == null ? null : Defaults.of(shape.type(), field);
        if (assigned != null
            && own != null
            && member.defaultText() != null
            && !packaged.node(below).exists()) {
          // While the section is not set, the initializer's object holds and not the @Default.
          addLiteral(below, member.shape(), own);
          descriptions.putIfAbsent(below, member.description());
          continue;
        }
        add(
            key,
            member,
            own == null && member.shape().form() != Shape.Form.OBJECT ? Special.NOTHING : own,
            enclosing);
      }
    }
    enclosing.remove(shape.type());
  }

  /** Says whether keys in a file can give the very object that the field's initializer makes. */
  private boolean canBeSpelledOut(Key key, Shape shape, Object assigned) {
    List<Member> members = shape.members();
    if (members.stream().anyMatch(Member::isFactoryArgument)) {
      return false;
    } else if (packaged.node(key).exists()) {
      // The jar's own file has replaced that object already.
      return true;
    }
    List<Object> arguments =
        assigned instanceof Defaults.Created created ? created.arguments() : List.of();
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      Field field = member.field();
      Object own =
          shape.type().isRecord()
              ? arguments.isEmpty() ? null : arguments.get(i)
              : field == null ? null : Defaults.of(shape.type(), field);
      boolean keepsItUnset =
          member.defaultText() == null
              && (!shape.type().isRecord()
                  || (own == Special.NOTHING && member.shape().form() == Shape.Form.OPTIONAL));
      if (own != null && !keepsItUnset && literal(member.shape(), own) == null) {
        return false;
      }
    }
    return true;
  }

  private void addLiteral(Key key, Shape shape, Object assigned) {
    Object literal = literal(shape, assigned);
    if (literal == null) {
      putNull(key, "has a default that the app computes; null keeps it");
    } else {
      put(key, literal);
    }
  }

  /** Returns a value for the file, or null if any part of it is unknown. */
  private static @Nullable Object literal(Shape shape, Object value) {
    Shape element = shape.element();
    if (shape.form() == Shape.Form.OPTIONAL && element != null) {
      return literal(element, value);
    } else if (value instanceof Object[] array) {
      return literal(shape, Arrays.asList(array));
    } else if (value instanceof List<?> items && element != null) {
      List<@Nullable Object> all =
          items.stream().<@Nullable Object>map(item -> literal(element, item)).toList();
      return all.stream().anyMatch(Objects::isNull) ? null : all;
    }
    Map<@Nullable Object, @Nullable Object> members = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> map && element != null) {
      map.forEach((name, item) -> members.put(ValueTexts.forFile(name), literal(element, item)));
    } else if (value instanceof Defaults.Created created && shape.type().isRecord()) {
      for (int i = 0; i < created.arguments().size(); i++) {
        Member member = shape.members().get(i);
        members.put(member.key(), literal(member.shape(), created.arguments().get(i)));
      }
    } else {
      return ValueTexts.forFile(value);
    }
    return members.containsKey(null) || members.containsValue(null) ? null : members;
  }

  /** Copies with placeholders as written, so that they still follow what they name. */
  private void copyPackaged(Node section, Shape shape) {
    Map<Key, String> written = new HashMap<>();
    for (Layer layer : packaged.layers()) {
      layer
          .entries(section.key())
          .forEach(
              entry -> written.put(entry.key(), Objects.requireNonNullElse(entry.value(), "")));
    }
    List<Node> entries = Listing.ALL.entries(section);
    // A list replaces the one below it whole, so its other items would remove the secret.
    Set<Key> withSecrets = new HashSet<>();
    for (Node node : entries) {
      if (holdsSecret(node.key(), Objects.requireNonNullElse(node.value(), ""))) {
        withSecrets.add(outermostListAround(node.key()));
      }
    }
    for (Node node : entries) {
      if (withSecrets.contains(outermostListAround(node.key()))) {
        leaveOutSecret(outermostListAround(node.key()));
        continue;
      }
      put(
          node.key(),
          node.value() == null
              ? List.of()
              : ValueTexts.typed(written.getOrDefault(node.key(), ""), shape.type()));
    }
  }

  /** Returns the key itself if it is in no list. */
  private Key outermostListAround(Key key) {
    for (Key step : key.steps()) {
      if (packaged.node(step).isList() || packaged.node(step.resolve("0")).exists()) {
        return step;
      }
    }
    return key;
  }

  private void put(Key key, Object value) {
    if (holdsSecret(key, value)) {
      leaveOutSecret(key);
    } else if (values.getOrDefault(key, NullNode.instance) instanceof NullNode) {
      values.put(key, value);
      notes.remove(key);
    }
  }

  private boolean holdsSecret(Key key, @Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .anyMatch(one -> holdsSecret(key.resolve(String.valueOf(one.getKey())), one.getValue()));
    } else if (value instanceof List<?> items) {
      // In a list of arguments, the name of a secret stands before it.
      String joined = items.stream().map(String::valueOf).collect(Collectors.joining(" "));
      return items.stream().anyMatch(item -> holdsSecret(key.resolve("0"), item))
          || !Credentials.maskInside(joined).equals(joined);
    }
    return !"".equals(value) && Masking.holdsSecret(packaged.node(key), String.valueOf(value));
  }

  /** Empty text would pass for the secret, and null would remove one that a lower layer has. */
  private void leaveOutSecret(Key key) {
    values.remove(key);
    notes.put(key, "is or holds a secret, and is left out; see `lamina secrets --help`");
  }

  private void putNull(Key key, String note) {
    // A null would remove what the jar's own files have there.
    if (!packaged.node(key).exists() && values.putIfAbsent(key, NullNode.instance) == null) {
      notes.put(key, note);
    }
  }

  public String json() {
    NestedJson tree = new NestedJson();
    // Two fields may spell one section differently.
    Map<Key, String> spellings = new HashMap<>();
    values.forEach(
        (key, value) -> {
          List<String> names = new ArrayList<>();
          for (String name : key.names()) {
            names.add(
                spellings.computeIfAbsent(
                    Key.of(String.join(":", names)).resolve(name), unused -> name));
          }
          tree.put(names, JsonValues.of(value));
        });
    return JsonComments.addTo(JsonText.of(tree.toObject()), descriptions);
  }

  /** Returns a line for each key that needs the user's attention. */
  public List<String> notes() {
    return notes.entrySet().stream().map(note -> note.getKey() + " " + note.getValue()).toList();
  }
}
