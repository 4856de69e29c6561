package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import org.jspecify.annotations.Nullable;

/** A record or class: from a section by its members, or from text by its own factory. */
final class ObjectShape extends Shape {
  private final Generic generic;
  private final Shapes shapes;

  // Both are found on first use: types may be recursive, and looking for converters is slow.
  private volatile @Nullable ObjectLayout layout;

  @SuppressWarnings("NullableOptional")
  private volatile @Nullable Optional<Shape> asText;

  ObjectShape(Generic generic, Shapes shapes) {
    super(generic.raw);
    this.generic = generic;
    this.shapes = shapes;
  }

  @Override
  public Form form() {
    return !type().isRecord() && isText() ? Form.VALUE : Form.OBJECT;
  }

  @Override
  public List<Member> members() {
    try {
      return layout().membersOfNew();
    } catch (ReflectiveOperationException | LinkageError reportedWhenBound) {
      return List.of();
    }
  }

  private ObjectLayout layout() throws ReflectiveOperationException {
    ObjectLayout known = layout;
    if (known == null) {
      known = new ObjectLayout(generic, shapes);
      layout = known;
    }
    return known;
  }

  private Optional<Shape> asText() throws ReflectiveOperationException {
    Optional<Shape> known = asText;
    if (known == null) {
      TextFactory factory = TextFactory.find(type(), shapes);
      known = factory == null ? Optional.empty() : Optional.of(new ValueShape(type(), factory));
      asText = known;
    }
    return known;
  }

  @Override
  public boolean isText() {
    try {
      return asText().isPresent();
    } catch (ReflectiveOperationException | ServiceConfigurationError reportedWhenBound) {
      return false;
    }
  }

  @Override
  @Nullable Object fromNode(Node node, Binder binder) {
    String value = node.value();
    if (value != null && takesUnlistedKeys(node)) {
      return create(node, binder);
    }
    if (value != null && (!node.hasChildren() || (!value.isBlank() && isText()))) {
      return fromValue(value, node, binder);
    }
    return binder.expectSection(node) ? create(node, binder) : null;
  }

  @Override
  @Nullable Object fromText(String text, Node where, Binder binder) {
    try {
      Optional<Shape> converted = asText();
      if (converted.isPresent()) {
        return converted.get().fromText(text, where, binder);
      }
      if (!text.isBlank() && layout().canCreate()) {
        binder.reject(where, text, Binder.NEEDS_SECTION);
        return null;
      }
    } catch (ReflectiveOperationException | LinkageError | ServiceConfigurationError e) {
      binder.error(where, "can't be bound to " + type().getName() + "; " + Binder.reason(e));
      return null;
    }
    return create(where, binder);
  }

  @Override
  @Nullable Object whenMissing(Node node, Binder binder) {
    return hasDefaultsForAll() ? create(node, binder) : null;
  }

  @Override
  public boolean takesArguments() {
    try {
      return layout().takesArguments;
    } catch (ReflectiveOperationException | LinkageError reportedWhenBound) {
      return false;
    }
  }

  @Override
  public boolean hasDefaultsForAll() {
    return hasAllDefaults(new ArrayList<>());
  }

  private boolean hasAllDefaults(List<Class<?>> enclosing) {
    if (!(type().isRecord() || hasDefaultArguments()) || enclosing.contains(type())) {
      return false;
    }
    enclosing.add(type());
    boolean anyDefault = false;
    for (Member member : members()) {
      Shape shape = member.shape();
      if (member.defaultText() != null
          || member.hasOwnDefault()
          || (shape instanceof ObjectShape inner && inner.hasAllDefaults(enclosing))) {
        anyDefault = true;
      } else if (shape.element() == null
          && !member.isNullable()
          && (type().isRecord() || member.isFactoryArgument())) {
        return false;
      }
    }
    enclosing.remove(type());
    return anyDefault;
  }

  private boolean hasDefaultArguments() {
    try {
      ObjectFactory factory = layout().factory;
      return factory != null && factory.knowsRequiredMembers();
    } catch (ReflectiveOperationException | LinkageError reportedWhenBound) {
      return false;
    }
  }

  private @Nullable Object create(Node node, Binder binder) {
    ObjectLayout known = layoutOrReport(node, binder);
    if (known == null) {
      return null;
    }
    int errors = binder.errors();
    binder.enter(node, known.membersOfNew());
    try {
      Object created = null;
      if (known.factory != null) {
        created = known.factory.create(node, binder);
      } else if (known.constructor != null) {
        created = construct(known, known.constructor, node, binder);
      } else {
        binder.error(node, "can't be bound to " + type().getName() + "; " + known.remedy());
      }
      if (created != null && binder.errors() == errors) {
        checkWhole(created, node, binder);
      }
      return binder.errors() > errors ? null : created;
    } catch (ReflectiveOperationException | LinkageError e) {
      binder.thrown(node, type().getSimpleName(), e);
      return null;
    } finally {
      binder.leave(node);
    }
  }

  private @Nullable Object construct(
      ObjectLayout known, Constructor<?> constructor, Node node, Binder binder)
      throws ReflectiveOperationException {
    int errors = binder.errors();
    @Nullable Object[] arguments = new Object[known.takesArguments ? known.members.size() : 0];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = known.members.get(i).bindArgument(node, binder);
    }
    if (known.takesArguments) {
      reportUnknown(known.members, node, binder);
    } else if (!binder.runsAppCode()) {
      checkValues(known.members, node, binder);
      reportUnknown(known.members, node, binder);
    }
    if (binder.skipsAppCode() || binder.errors() > errors) {
      return null;
    }
    Object created = constructor.newInstance(arguments);
    if (!known.takesArguments) {
      bindInto(created, SecondInstance.madeBy(constructor), node, binder);
    }
    return created;
  }

  /** Without an instance, nothing can be said of nested objects, whose defaults that would hold. */
  static void checkValues(List<Member> members, Node section, Binder binder) {
    for (Member member : members) {
      if (!(member.shape() instanceof ObjectShape) && member.shape().subtypes().isEmpty()) {
        Object unused = member.bindIfGiven(member.nodeToBind(section, binder), binder);
      }
    }
  }

  private @Nullable ObjectLayout layoutOrReport(Node node, Binder binder) {
    try {
      return layout();
    } catch (ReflectiveOperationException | LinkageError e) {
      binder.error(node, "can't be bound to " + type().getName() + "; " + Binder.reason(e));
      return null;
    }
  }

  private void checkWhole(Object created, Node node, Binder binder) {
    if (type().getDeclaredAnnotations().length > 0) {
      String foreign = new Constraints(type().getDeclaredAnnotations()).foreign;
      if (foreign != null) {
        AppValidator.checkObject(created, foreign, shapes.loader(), node, binder);
      }
    }
  }

  /** Without a second instance, the objects that the target refers to are written to as well. */
  void bindInto(Object target, @Nullable SecondInstance second, Node node, Binder binder) {
    int errors = binder.errors();
    Assignments assignments = new Assignments();
    plan(target, second, node, binder, assignments);
    if (binder.errors() == errors) {
      assignments.apply(binder);
    }
  }

  void plan(
      Object target,
      @Nullable SecondInstance second,
      Node node,
      Binder binder,
      Assignments assignments) {
    ObjectLayout known = layoutOrReport(node, binder);
    if (known != null && known.takesArguments) {
      binder.error(node, type().getName() + " can't be changed; use get(key, type) for a new one");
    } else if (known != null) {
      for (Member member : known.members) {
        assignments.plan(target, second, member, member.nodeToBind(node, binder), binder);
      }
      reportUnknown(known.members, node, binder);
    }
  }

  Object copyOf(Object original) throws ReflectiveOperationException {
    return ShallowCopy.of(original, shapes);
  }

  @Override
  @Nullable ObjectShape inPlaceAt(Node node) {
    boolean isSection =
        node.hasChildren() ? node.value() == null && !node.isList() : takesUnlistedKeys(node);
    try {
      if (!isSection || layout().takesArguments || layout().members.isEmpty()) {
        return null;
      }
      // What a final field refuses, the builder or constructor of a new object takes.
      for (Member member : layout().factory == null ? List.<Member>of() : layout().members) {
        if (Assignments.isInlined(member) && member.shape().isSetAt(member.nodeIn(node))) {
          return null;
        }
      }
      return this;
    } catch (ReflectiveOperationException | LinkageError reportedWhenBound) {
      return null;
    }
  }

  /** The variable MAIL only shares its name with the section that MAIL_HOST sets. */
  private boolean takesUnlistedKeys(Node node) {
    return (!node.exists() || (node.isAmbient() && !isText())) && hasOnlyUnlistedKeys(node);
  }

  static void reportUnknown(List<Member> members, Node section, Binder binder) {
    for (Node child : section.children()) {
      // The process has variables for other programs, and "a.b" beside "a" is another map entry.
      boolean isKnown =
          (section.key().isRoot() && isOnlyFromProcess(child))
              || (child.key().continuesName() && binder.isWholeName(section));
      Key name = Key.of(child.key().name());
      List<String> names = new ArrayList<>();
      for (Member member : members) {
        for (Key key : member.keys()) {
          isKnown |= key.startsWith(name);
        }
        names.add(member.key().toString());
      }
      if (!isKnown) {
        binder.unknown(child, names);
      }
    }
  }

  private static boolean isOnlyFromProcess(Node node) {
    for (Node child : node.children()) {
      if (!isOnlyFromProcess(child)) {
        return false;
      }
    }
    return node.kind() == null || node.kind() == Layer.Kind.PROCESS;
  }

  @Override
  void declareSecrets(Key key, SecretKeys secrets, List<Class<?>> enclosing) {
    if (!enclosing.contains(type()) && enclosing.size() < 8) {
      enclosing.add(type());
      for (Member member : members()) {
        member.declareSecrets(key, secrets, enclosing);
      }
      enclosing.remove(type());
    }
  }
}
