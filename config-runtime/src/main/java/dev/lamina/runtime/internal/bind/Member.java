package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A record component, a property or a {@code @Setting} field, with what its annotations say. */
public final class Member {
  static final String LIVE = "dev.lamina.Live";

  final @Nullable Field field;
  final @Nullable Method setter;
  private final Shapes shapes;
  private final Shape shape;
  private Key key;
  private @Nullable String defaultText;
  private boolean isSecret;
  private String description = "";
  private List<Key> formerKeys = List.of();
  private @Nullable Constraints constraints;
  private boolean isFactoryArgument;
  private boolean hasOwnDefault;
  private boolean isNullable;

  /** The method into which Lombok moves the initializer of a {@code @Builder.Default} field. */
  private @Nullable Method movedInitializer;

  Member(
      String name,
      Generic type,
      @Nullable Field field,
      @Nullable Method setter,
      boolean isAnnotated,
      Shapes shapes) {
    this(name, type, field, setter, isAnnotated, false, shapes);
  }

  /** A handle is a {@code Live<T>}, whose value is the {@code T}. */
  Member(
      String name,
      Generic type,
      @Nullable Field field,
      @Nullable Method setter,
      boolean isAnnotated,
      boolean isHandle,
      Shapes shapes) {
    this.key = Key.of(name);
    this.field = field;
    this.setter = setter;
    this.shapes = shapes;
    // Reading annotations costs tens of milliseconds the first time.
    Field annotated = isAnnotated ? field : null;
    AnnotatedType annotatedType =
        annotated != null && type.arguments.length > 0 ? annotated.getAnnotatedType() : null;
    this.shape =
        isHandle ? shapes.argument(type, annotatedType, 0) : shapes.of(type, annotatedType);
    Map<String, String> scanned = annotated == null ? null : shapes.scannedAnnotations(annotated);
    if (scanned != null) {
      for (Map.Entry<String, String> annotation : scanned.entrySet()) {
        apply(annotation.getKey(), annotation.getValue());
      }
    } else if (annotated != null) {
      read(annotated.getDeclaredAnnotations());
    }
  }

  /** Makes this what a builder or a Kotlin constructor takes. */
  void passToFactory(boolean hasOwnDefault, boolean isNullable) {
    this.isFactoryArgument = true;
    this.hasOwnDefault = hasOwnDefault;
    this.isNullable = isNullable;
  }

  void initializeBy(Method initializer) {
    movedInitializer = initializer;
  }

  /** Returns Lombok's {@code @Builder.Default}, which a constructor may not assign, or null. */
  @Nullable Object builderDefault(Node node, Binder binder) {
    try {
      return movedInitializer == null || binder.skipsAppCode()
          ? null
          : movedInitializer.invoke(null);
    } catch (ReflectiveOperationException | LinkageError e) {
      binder.thrown(node, "its @Builder.Default", e);
      return null;
    }
  }

  /** Says whether it has Lombok's {@code @Builder.Default}. */
  public boolean hasBuilderDefault() {
    return movedInitializer != null;
  }

  /** Says whether a builder or a Kotlin constructor takes it. */
  public boolean isFactoryArgument() {
    return isFactoryArgument;
  }

  /** Says whether it is left to that builder or constructor while its key is not set. */
  public boolean hasOwnDefault() {
    return hasOwnDefault;
  }

  /** Says whether Kotlin declares that it may be null. */
  public boolean isNullable() {
    return isNullable;
  }

  void read(Annotation[] annotations) {
    List<Annotation> others = new ArrayList<>(0);
    for (Annotation annotation : annotations) {
      String name = annotation.annotationType().getName();
      switch (name) {
        case "dev.lamina.Name", "dev.lamina.Default", "dev.lamina.Description" ->
            apply(name, (String) Annotations.get(annotation, "value"));
        case "dev.lamina.Formerly" ->
            readFormerKeys((String[]) Annotations.get(annotation, "value"));
        case "dev.lamina.Secret", "dev.lamina.Setting" -> apply(name, "");
        default -> others.add(annotation);
      }
    }
    if (!others.isEmpty()) {
      if (constraints != null) {
        others.addAll(constraints.annotations);
      }
      constraints = new Constraints(others.toArray(new Annotation[0]));
    }
  }

  private void readFormerKeys(String[] names) {
    formerKeys = new ArrayList<>();
    for (String name : names) {
      if (!name.isBlank()) {
        formerKeys.add(Key.of(name));
      }
    }
  }

  /** Gives a {@code @Setting} field its whole key, which makes the root its section. */
  void keyedBy(Key whole) {
    key = whole;
  }

  private void apply(String annotation, String value) {
    switch (annotation) {
      case "dev.lamina.Name" -> key = Key.of(value);
      case "dev.lamina.Default" -> defaultText = value;
      case "dev.lamina.Secret" -> isSecret = true;
      case "dev.lamina.Description" -> description = value;
      default -> {}
    }
  }

  /** Returns the key, relative to the enclosing section. */
  public Key key() {
    return key;
  }

  /** Returns the keys of {@code @Formerly}, which are relative too. */
  public List<Key> formerKeys() {
    return formerKeys;
  }

  /** Returns its key, and then the former ones. */
  public List<Key> keys() {
    List<Key> keys = new ArrayList<>(List.of(key));
    keys.addAll(formerKeys);
    return keys;
  }

  /** Returns its node within a section, with what is set under a former key. */
  public Node nodeIn(Node section) {
    return FormerKeys.merge(this, section);
  }

  /** As {@link #nodeIn}, and warns of each former key that is set. */
  Node nodeToBind(Node section, Binder binder) {
    FormerKeys.warnOfThoseInUse(this, section, binder);
    return nodeIn(section);
  }

  /** Returns the text of its {@code @Description}, or else of its type's, or empty text. */
  public String description() {
    return description.isBlank() ? shape.inside().description() : description.strip();
  }

  /** Returns in words what its type and its constraints allow. */
  public List<String> limits() {
    return LimitWords.of(shape, constraints);
  }

  public Shape shape() {
    return shape;
  }

  /** Returns the text of {@code @Default}. */
  public @Nullable String defaultText() {
    return defaultText;
  }

  public boolean isSecret() {
    return isSecret;
  }

  /** Returns the validation constraints on the member itself. */
  public List<Annotation> constraints() {
    return constraints == null ? List.of() : constraints.builtIn;
  }

  public @Nullable Field field() {
    return field;
  }

  /** Binds the key if it is set, or else the {@code @Default}. Returns null if neither is there. */
  @Nullable Object bindIfGiven(Node node, Binder binder) {
    // A recursive type has secrets at depths that no pattern declared beforehand covers.
    if (isSecret) {
      SecretKeys.of(node.snapshot()).declare(node.key());
    }
    if (binder.awaits(shape, node)) {
      return null;
    } else if (shape.isSetAt(node) || binder.awaitsMembersOf(shape, node)) {
      return shape.fromNode(node, binder);
    }
    if (node.hasChildren()) {
      for (Node child : node.children()) {
        binder.unknown(child, List.of());
      }
    }
    if (defaultText == null) {
      return null;
    }
    String text =
        defaultText.contains("${") ? DefaultText.expand(defaultText, node, binder) : defaultText;
    return shape.fromText(text, node, binder);
  }

  /** Binds it as an argument. Null without an error leaves it to its own default, or null. */
  @Nullable Object bindArgument(Node section, Binder binder) {
    Node node = nodeToBind(section, binder);
    int errors = binder.errors();
    Object value = bindIfGiven(node, binder);
    if (value == null && binder.errors() == errors) {
      if (hasOwnDefault) {
        return null;
      }
      value = hasBuilderDefault() ? builderDefault(node, binder) : withoutKey(node, binder);
    }
    if (binder.errors() > errors) {
      return null;
    }
    if (value == null && !isNullable && !hasBuilderDefault()) {
      binder.missing(shape, node);
    } else {
      check(value, node, binder);
    }
    return value;
  }

  private @Nullable Object withoutKey(Node node, Binder binder) {
    if (shape.takesEmptySection() && node.isEmptySection()) {
      return shape.fromNode(node, binder);
    }
    boolean staysNull = isNullable && shape.element() == null && !shape.type().isRecord();
    return staysNull ? null : shape.whenMissing(node, binder);
  }

  void check(@Nullable Object value, Node node, Binder binder) {
    String foreign = null;
    if (constraints != null) {
      constraints.check(value, node, binder);
      foreign = constraints.foreign;
    }
    for (Shape inner = shape; inner != null && foreign == null; inner = inner.element()) {
      Constraints onElement = inner.constraints();
      foreign = onElement == null ? null : onElement.foreign;
    }
    if (foreign != null && field != null && binder.runsAppCode()) {
      AppValidator.checkField(field, value, foreign, shapes.loader(), node, binder);
    }
  }

  void declareSecrets(Key section, SecretKeys secrets, List<Class<?>> enclosing) {
    Key own = section.append(key);
    FormerKeys.declare(this, section, secrets);
    if (isSecret) {
      secrets.declare(own);
      if (defaultText != null) {
        DefaultText.declareSourceOfSecret(defaultText, secrets);
      }
    } else {
      shape.declareSecrets(own, secrets, enclosing);
    }
  }
}
