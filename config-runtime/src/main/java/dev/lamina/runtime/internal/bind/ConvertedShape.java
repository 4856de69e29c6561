package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A type that is written like another, and made from a value of that one by the app's code. */
final class ConvertedShape extends WrappingShape {
  interface Conversion {
    @Nullable Object apply(Object value) throws ReflectiveOperationException;
  }

  private final Class<?> target;
  private final Conversion conversion;

  ConvertedShape(Shape inner, Class<?> target, Conversion conversion) {
    super(inner);
    this.target = target;
    this.conversion = conversion;
  }

  /** A wrapper has no key for its one field, so a {@code @Secret} there marks the wrapper's own. */
  @Override
  void declareSecrets(Key key, SecretKeys secrets, List<Class<?>> enclosing) {
    if (wrapsSecret()) {
      secrets.declare(key);
    }
    super.declareSecrets(key, secrets, enclosing);
  }

  private boolean wrapsSecret() {
    return Stream.of(target.getDeclaredFields())
        .flatMap(field -> Stream.of(field.getAnnotations()))
        .anyMatch(annotation -> annotation.annotationType().getName().equals("dev.lamina.Secret"));
  }

  @Override
  @Nullable Object finish(Object value, Node node, Binder binder) {
    try {
      return binder.skipsAppCode() ? null : conversion.apply(value);
    } catch (ReflectiveOperationException | LinkageError e) {
      binder.thrown(node, target.getSimpleName(), e);
      return null;
    }
  }
}
