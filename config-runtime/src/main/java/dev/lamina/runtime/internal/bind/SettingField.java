package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rules for one {@code @Setting} field, which the agent, {@code inject} and tools share. */
public final class SettingField {
  private final Field field;
  private final String writtenKey;
  private final Key section;
  private final Key key;
  private final boolean isAssigned;
  private final boolean isHandle;
  private final Member member;

  /**
   * Describes a field.
   *
   * @param isAssigned whether the class's initializers give it a default
   * @param isAnnotated whether it has annotations beside {@code @Setting}, or is Kotlin's
   */
  public SettingField(
      Field field, String key, boolean isAssigned, boolean isAnnotated, Shapes shapes) {
    this(field, Key.ROOT, key, isAssigned, isAnnotated, shapes);
  }

  /** Describes a field whose keys are relative to a section. */
  public SettingField(
      Field field,
      Key section,
      String key,
      boolean isAssigned,
      boolean isAnnotated,
      Shapes shapes) {
    this.field = field;
    this.writtenKey = key;
    this.section = section;
    this.key = section.resolve(key);
    this.isHandle = field.getType().getName().equals(Member.LIVE);
    this.isAssigned = isAssigned && !isHandle;
    Generic inJvm = Generic.of(field.getGenericType(), Map.of());
    Generic type = isAnnotated ? KotlinValueClass.declared(field, inJvm) : inJvm;
    this.member =
        new Member(
            field.getName(),
            type,
            field,
            null,
            isAnnotated,
            isHandle,
            shapes.in(field.getDeclaringClass().getClassLoader()));
    member.keyedBy(this.key.without(section.depth()));
  }

  public Field field() {
    return field;
  }

  public Key key() {
    return key;
  }

  /** Returns the key as the annotation has it. */
  public String writtenKey() {
    return writtenKey;
  }

  /** Returns its key, and then the former ones. */
  public List<Key> keys() {
    List<Key> keys = new ArrayList<>(1);
    for (Key relative : member.keys()) {
      keys.add(section.append(relative));
    }
    return keys;
  }

  /** Returns its node, with what is set under a former key. */
  public Node nodeIn(Snapshot snapshot) {
    return member.nodeIn(snapshot.node(section));
  }

  /**
   * Returns the node whose value the field takes for a key. That is another where a rename gives
   * the setting two keys.
   */
  public Node nodeInEffectFor(Node asked) {
    Node merged =
        FormerKeys.nodeFor(
            member, asked.snapshot().node(section), asked.key().without(section.depth()));
    return merged == null ? asked : merged.asWritten();
  }

  /** Returns the shape, annotations and constraints of the value. */
  public Member member() {
    return member;
  }

  /** Says whether the field is a {@code Live<T>}, so that the value is the {@code T}. */
  public boolean isHandle() {
    return isHandle;
  }

  public boolean isAssigned() {
    return isAssigned;
  }

  public String name() {
    return field.getDeclaringClass().getName() + "#" + field.getName();
  }

  public void declareSecrets(SecretKeys secrets) {
    member.declareSecrets(section, secrets, new ArrayList<>());
  }

  /** Returns the field's value, or null where its own default holds or the binder has an error. */
  public @Nullable Object bind(Snapshot snapshot, Binder binder) {
    binder.owner(name());
    Node node = member.nodeToBind(snapshot.node(section), binder);
    if (Generic.hasVariable(field.getGenericType())) {
      binder.error(
          node,
          name()
              + " has a type variable, which each subclass may fill differently; give it a concrete type");
      return null;
    }
    int errors = binder.errors();
    Object value = member.bindIfGiven(node, binder);
    if (value == null && !isAssigned && binder.errors() == errors) {
      value = binder.withoutKey(member.shape(), node);
    }
    if (value != null && binder.errors() == errors) {
      member.check(value, node, binder);
    }
    return value;
  }

  /** Checks the class's own default against the field's constraints. */
  public void checkDefault(@Nullable Object value, Snapshot snapshot, Binder binder) {
    binder.owner(name());
    member.check(value, nodeIn(snapshot), binder);
  }
}
