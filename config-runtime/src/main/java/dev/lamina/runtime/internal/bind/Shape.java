package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How one Java type is bound. A result of null means that the binder has been told why. */
public abstract class Shape {
  /** What a type looks like in a file. */
  public enum Form {
    VALUE,
    LIST,
    MAP,
    OPTIONAL,
    OBJECT,
    ANYTHING
  }

  private final Class<?> type;

  Shape(Class<?> type) {
    this.type = type;
  }

  /** Says whether a type is an enum, or one of the JDK's that is written as text. */
  public static boolean isScalar(Class<?> type) {
    return Scalars.supports(type);
  }

  /** Returns what any kind of optional holds, and another value as it is. */
  public static @Nullable Object contentOf(@Nullable Object value) {
    return OptionalShape.unwrap(value);
  }

  public final Class<?> type() {
    return type;
  }

  public abstract Form form();

  /** Returns the shape inside a list, map or optional. */
  public @Nullable Shape element() {
    return null;
  }

  /** Returns the shape inside an optional, and any other as it is. */
  public final Shape inside() {
    Shape element = element();
    return form() == Form.OPTIONAL && element != null ? element.inside() : this;
  }

  /** Returns the nodes of a list's items or a map's entries. */
  public List<Node> entriesAt(Node node) {
    return node.children(true);
  }

  /** Returns the shape of a map's keys. */
  public @Nullable Shape keys() {
    return null;
  }

  /** Returns the components or properties of an object; of a sealed type, those of all subtypes. */
  public List<Member> members() {
    return List.of();
  }

  /** Returns the subtypes of a sealed type, by the names that choose them. */
  public Map<String, Shape> subtypes() {
    return Map.of();
  }

  /** Returns the text of the type's {@code @Description}, or empty text. */
  public final String description() {
    for (Annotation annotation :
        ObjectLayout.isJdk(type) ? new Annotation[0] : type.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("dev.lamina.Description")) {
        return ((String) Annotations.get(annotation, "value")).strip();
      }
    }
    return "";
  }

  /** Says whether an object can also be made from text. */
  public boolean isText() {
    return false;
  }

  /** Returns the constraints on this very element, as in {@code List<@NotBlank String>}. */
  @Nullable Constraints constraints() {
    return null;
  }

  /** Says whether a node holds anything for this shape. */
  public boolean isSetAt(Node node) {
    // A variable such as DB=postgres only shares its name with the section db.
    boolean isStray =
        node.isAmbient()
            && !node.hasChildren()
            && (form() == Form.MAP || (form() == Form.OBJECT && !isText()));
    return (node.exists() && !isStray) || hasOnlyUnlistedKeys(node);
  }

  /** Says whether {@code {}} can stand for a value of this shape. */
  final boolean takesEmptySection() {
    return form() == Form.OBJECT || form() == Form.MAP || form() == Form.ANYTHING;
  }

  /** Returns the shape that writes a section into an existing object, if that can be done. */
  @Nullable ObjectShape inPlaceAt(Node node) {
    return null;
  }

  /** Says whether a member is set in a way that gives the section itself no children. */
  final boolean hasOnlyUnlistedKeys(Node section) {
    if (!section.hasChildren() && (section.isEmptySection() || section.mayHaveKeysInVariables())) {
      for (Member member : members()) {
        if (member.shape().isSetAt(member.nodeIn(section))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Says whether it is an object whose members are the arguments of its constructor. */
  public boolean takesArguments() {
    return false;
  }

  /** Says whether it is an object that can be made with none of its keys set. */
  public boolean hasDefaultsForAll() {
    return false;
  }

  /** Binds a node that is set. */
  abstract @Nullable Object fromNode(Node node, Binder binder);

  /** Binds text that belongs to a node: its value, one item of that, or a default. */
  abstract @Nullable Object fromText(String text, Node where, Binder binder);

  /** Returns the value of a member whose key is not set, or null if it has none. */
  @Nullable Object whenMissing(Node node, Binder binder) {
    return null;
  }

  /** Marks the keys of all {@code @Secret} members, also those that are not set yet. */
  void declareSecrets(Key key, SecretKeys secrets, List<Class<?>> enclosing) {
    Shape element = element();
    if (element != null) {
      element.declareSecrets(form() == Form.OPTIONAL ? key : key.resolve("*"), secrets, enclosing);
    }
  }

  /** Binds the node's own value, which it must have. */
  final @Nullable Object fromValue(String value, Node node, Binder binder) {
    return isResolved(node, binder) ? fromText(value, node, binder) : null;
  }

  static boolean isResolved(Node node, Binder binder) {
    if (node.unresolved() == null) {
      return true;
    }
    String placeholder = binder.placeholderToReport(node);
    if (placeholder != null) {
      String which = Masking.hides(node, placeholder) ? "in its value" : placeholder;
      binder.error(
          node,
          "nothing resolves the placeholder "
              + which
              + "; give that key or variable a single value, write a default as in ${db.user:guest}"
              + " or ${DB_USER:guest}, or write $${ for a literal ${");
    }
    return false;
  }
}
