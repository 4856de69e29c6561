package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the one instance of a Kotlin {@code object}, such as a sealed type's case without data. */
record KotlinObject(Field instance) implements ObjectFactory {
  @Override
  public List<Member> members() {
    return List.of();
  }

  @Override
  public boolean knowsRequiredMembers() {
    return true;
  }

  @Override
  public @Nullable Object create(Node section, Binder binder) throws IllegalAccessException {
    ObjectShape.reportUnknown(List.of(), section, binder);
    return binder.skipsAppCode() ? null : instance.get(null);
  }
}
