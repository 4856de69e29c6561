package dev.lamina;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;

/**
 * Names a generic type: {@code config.get("pools", new TypeOf<Map<String, Pool>>() {})}.
 *
 * @param <T> the type to bind
 */
@SuppressWarnings("UnusedTypeParameter") // Read by reflection.
public abstract class TypeOf<T> {
  private final Type type;

  /** Captures the type argument of the subclass. */
  protected TypeOf() {
    if (!(getClass().getGenericSuperclass() instanceof ParameterizedType parent)) {
      throw new IllegalStateException("Give TypeOf a type argument: new TypeOf<List<URI>>() {}");
    }
    type = parent.getActualTypeArguments()[0];
  }

  /** Returns the captured type. */
  public final Type type() {
    return type;
  }
}
