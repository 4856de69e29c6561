package dev.lamina.integrations.spring.code;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.SpringProxy;

/**
 * Tells the objects of one class apart, such as the retry settings of mail and of SMS, by looking
 * at what the fields that an instruction's receiver came from hold now.
 */
final class Receivers {
  private final Types types;
  private final Definitions beans;
  private final List<Object> path;

  /** Knows the singletons, and the objects of the path. */
  Receivers(Types types, Definitions beans, List<Object> path) {
    this.types = types;
    this.beans = beans;
    this.path = path;
  }

  /** Says whether an instruction may be on this object. Null stands for any. */
  boolean mayBe(Site site, @Nullable Object owner) {
    Instruction instruction = site.instruction();
    if (owner == null || instruction.isStatic()) {
      return true;
    }
    if (!isA(owner, instruction.isOnThis() ? site.method().type() : instruction.target().type())) {
      return false;
    }
    List<Object> objects = objectsOf(instruction.receiver(), null);
    return objects == null || objects.stream().anyMatch(each -> each == owner);
  }

  /**
   * Returns the objects that a value may be, or null if they are not known.
   *
   * @param self what {@code this} is, if that is known
   */
  @Nullable List<Object> objectsOf(Origin value, @Nullable Object self) {
    if (!(value instanceof Origin.Part part)) {
      return value == Origin.Plain.THIS && self != null ? List.of(self) : null;
    }
    List<Object> wholes = objectsOf(part.whole(), self);
    if (wholes == null) {
      wholes = knownOfType(part.member().type());
      if (wholes.isEmpty()) {
        return null;
      }
    }
    List<Object> objects = new ArrayList<>();
    for (Object whole : wholes) {
      Field field = fieldOf(part, whole);
      Object held = field == null ? null : Definitions.valueOf(field, whole);
      if (field == null || held instanceof SpringProxy) {
        return null;
      }
      if (held != null) {
        objects.add(held);
      }
    }
    return objects;
  }

  private @Nullable Field fieldOf(Origin.Part part, Object whole) {
    Member field =
        part.isField()
            ? part.member()
            : types
                .declarerOf(part.member().in(types.nameOf(whole.getClass())))
                .map(code -> code.methodLike(part.member()))
                .map(MethodCode::returnedField)
                .orElse(null);
    for (Class<?> type = whole.getClass();
        field != null && type != null;
        type = type.getSuperclass()) {
      if (Type.getInternalName(type).equals(field.type())) {
        return field.fieldIn(type);
      }
    }
    return null;
  }

  private List<Object> knownOfType(String type) {
    return Stream.concat(
            path.stream(), beans.ofType(type).stream().map(Definitions.Definition::singleton))
        .filter(each -> each != null && !(each instanceof SpringProxy) && isA(each, type))
        .toList();
  }

  private boolean isA(Object object, String type) {
    return types.isA(types.nameOf(object.getClass()), type);
  }
}
