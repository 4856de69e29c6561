package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A sealed interface or abstract class: the subtype that the key {@code type} names. */
final class SealedShape extends Shape {
  private final Generic generic;
  private final Shapes shapes;
  private final Member typeKey;

  /** The type by itself, which may have a factory or a converter for text. */
  private final ObjectShape base;

  // It is found on first use, since a subtype may hold the sealed type.
  private volatile @Nullable Map<String, Shape> subtypes;

  SealedShape(Generic generic, Shapes shapes) {
    super(generic.raw);
    this.generic = generic;
    this.shapes = shapes;
    this.base = new ObjectShape(generic, shapes);
    this.typeKey =
        new Member("type", Generic.of(String.class, Map.of()), null, null, false, shapes);
  }

  @Override
  public Form form() {
    return base.form();
  }

  @Override
  public boolean isText() {
    return base.isText();
  }

  @Override
  public Map<String, Shape> subtypes() {
    Map<String, Shape> known = subtypes;
    if (known == null) {
      known = new LinkedHashMap<>();
      addSubtypes(generic, known);
      subtypes = known;
    }
    return known;
  }

  private void addSubtypes(Generic sealed, Map<String, Shape> found) {
    for (Class<?> permitted : sealed.raw.getPermittedSubclasses()) {
      Generic subtype = sealed.subtype(permitted);
      if (permitted.isEnum() || found.values().stream().anyMatch(one -> one.type() == permitted)) {
        continue;
      }
      if (!permitted.isSealed() || !Modifier.isAbstract(permitted.getModifiers())) {
        // Where two have one name, the second still needs a way to be chosen.
        String name = nameOf(permitted);
        found.put(found.containsKey(name) ? permitted.getName() : name, shapes.of(subtype, null));
      }
      if (permitted.isSealed()) {
        addSubtypes(subtype, found);
      }
    }
  }

  private static String nameOf(Class<?> subtype) {
    for (Annotation annotation : subtype.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("dev.lamina.Name")) {
        return (String) Annotations.get(annotation, "value");
      }
    }
    return subtype.getSimpleName();
  }

  @Override
  public List<Member> members() {
    List<Member> all = new ArrayList<>(List.of(typeKey));
    subtypes().values().forEach(subtype -> all.addAll(subtype.members()));
    return all;
  }

  @Override
  @Nullable Object fromNode(Node node, Binder binder) {
    String value = node.value();
    boolean hasKeys = node.hasChildren() || hasOnlyUnlistedKeys(node);
    if (value != null && (!hasKeys || (!value.isBlank() && isText()))) {
      return fromValue(value, node, binder);
    }
    Node named = node.at(typeKey.key());
    Shape subtype = node.isList() && !binder.expectSection(node) ? null : choose(named, binder);
    if (subtype == null) {
      return null;
    }
    binder.claim(named);
    Object bound = subtype.fromNode(node, binder);
    binder.release(named);
    return bound;
  }

  private @Nullable Shape choose(Node named, Binder binder) {
    String text = named.value();
    if (text == null) {
      binder.error(named, "is required but not set; write one of " + choices());
      return null;
    } else if (!isResolved(named, binder)) {
      return null;
    }
    String name = text.strip();
    List<String> alike = subtypes().keySet().stream().filter(one -> Names.same(one, name)).toList();
    Shape subtype = subtypes().get(alike.size() == 1 ? alike.get(0) : name);
    if (subtype == null) {
      binder.reject(
          named, text, "is no kind of " + type().getSimpleName() + "; write one of " + choices());
    }
    return subtype;
  }

  private String choices() {
    return String.join(", ", subtypes().keySet());
  }

  @Override
  @Nullable Object fromText(String text, Node where, Binder binder) {
    if (isText()) {
      return base.fromText(text, where, binder);
    }
    binder.reject(
        where,
        text,
        "is a single value, but a section is needed; set type below it to one of " + choices());
    return null;
  }

  /**
   * An owner's default takes the keys that the sealed class declares, unless a subtype is named.
   */
  @Override
  @Nullable ObjectShape inPlaceAt(Node node) {
    boolean namesSubtype =
        node.at(typeKey.key()).exists()
            && base.members().stream().noneMatch(member -> member.key().equals(typeKey.key()));
    return namesSubtype ? null : base.inPlaceAt(node);
  }

  @Override
  void declareSecrets(Key key, SecretKeys secrets, List<Class<?>> enclosing) {
    if (!enclosing.contains(type())) {
      enclosing.add(type());
      for (Shape subtype : subtypes().values()) {
        subtype.declareSecrets(key, secrets, enclosing);
      }
      enclosing.remove(type());
    }
  }
}
