package dev.lamina.runtime.internal.catalogue;

import dev.lamina.runtime.internal.bind.Member;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.catalogue.Defaults.Special;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a field or a member has while its key is not set.
 *
 * @param declared what the code says: a literal, or a {@link Special}; null if it gives none
 * @param held the values that it has in the running app, in each of a few instances; empty if they
 *     are not known
 */
record Fallback(@Nullable Object declared, List<Object> held) {
  /** For an entry of a map or list, which nothing but its keys makes. */
  static final Fallback NONE = new Fallback(null, List.of());

  static Fallback of(SettingField setting, List<? extends @Nullable Object> values) {
    String text = setting.member().defaultText();
    Object declared = text != null ? text : Defaults.of(setting);
    boolean areReadable = setting.isHandle() || holdsItsType(setting.member());
    return new Fallback(
        declared, areReadable ? values.stream().map(ValueTexts::plain).toList() : List.of());
  }

  /** Kotlin keeps a duration in a long, and a setter may keep what it takes in any form. */
  private static boolean holdsItsType(Member member) {
    Field field = member.field();
    return field != null && field.getType() == member.shape().type();
  }

  boolean declaresSameAs(Fallback other) {
    return Objects.equals(ValueTexts.single(declared), ValueTexts.single(other.declared));
  }

  /** Says whether the field is null or empty, so that the defaults of its members don't count. */
  boolean isNothing() {
    return declared == Special.NOTHING;
  }

  /**
   * Returns the fallback of a member of this object.
   *
   * @param isSet whether any key of the object is set, which replaces the initializer's object
   */
  Fallback ofMember(Shape object, int index, boolean isSet) {
    Member member = object.members().get(index);
    return new Fallback(declaredFor(member, object, index, isSet), heldBy(member));
  }

  private @Nullable Object declaredFor(Member member, Shape object, int index, boolean isSet) {
    if (!isSet && declared instanceof Defaults.Created created && !created.arguments().isEmpty()) {
      return created.arguments().get(index);
    } else if (!isSet
        && (declared == Special.COMPUTED || (declared instanceof String text && !text.isBlank()))) {
      return Special.COMPUTED;
    } else if (member.defaultText() != null && (isSet || !(declared instanceof Defaults.Created))) {
      return member.defaultText();
    } else if (declared == Special.COMPUTED && !object.takesArguments()) {
      // A nested object keeps what its owner gave it, for the keys that are not set.
      return Special.COMPUTED;
    } else if (member.hasOwnDefault() || member.hasBuilderDefault()) {
      return Special.COMPUTED;
    } else if (member.isFactoryArgument() || object.takesArguments()) {
      boolean isCollection = member.shape().element() != null;
      return member.isNullable() || isCollection ? Special.NOTHING : null;
    }
    Field field = member.field();
    if (field == null) {
      return Special.COMPUTED;
    }
    Object assigned = Defaults.of(object.type(), field);
    return assigned != null
        ? assigned
        : ValueTexts.plain(Array.get(Array.newInstance(field.getType(), 1), 0));
  }

  private List<Object> heldBy(Member member) {
    Field field = member.field();
    if (field == null
        || !holdsItsType(member)
        || !held.stream().allMatch(field.getDeclaringClass()::isInstance)
        || !field.trySetAccessible()) {
      return List.of();
    }
    try {
      List<Object> values = new ArrayList<>();
      for (Object owner : held) {
        values.add(ValueTexts.plain(field.get(owner)));
      }
      return values;
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was opened, but can't be read", e);
    }
  }

  /**
   * Returns the default to show for a key that is not set: what the app has, if all instances
   * agree.
   */
  @Nullable Object inForce(Node node) {
    if (held.isEmpty() || declared == null) {
      return declared;
    }
    if (held.stream().anyMatch(one -> one == Special.COMPUTED)) {
      return Special.COMPUTED;
    }
    List<@Nullable String> texts =
        held.stream()
            .<@Nullable String>map(one -> ValueTexts.masked(one, node))
            .distinct()
            .toList();
    Object first = held.get(0);
    if (texts.size() > 1) {
      return Special.COMPUTED;
    }
    boolean canBeShown =
        texts.get(0) != null || first == Special.NOTHING || first instanceof Map<?, ?>;
    return canBeShown ? first : declared;
  }
}
