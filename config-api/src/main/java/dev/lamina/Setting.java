package dev.lamina;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Fills a static or instance field from the configuration, before the rest of its constructor or
 * static initializer runs.
 *
 * <p>What the class's own initializers assign is the default: it holds while the key is not set. A
 * field that nothing assigns is required, unless it is an {@code Optional}. A field that can't be
 * bound fails the initialization of its class with a {@link ConfigException}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Setting {
  /** The key, such as {@code db:pool:maxSize}. */
  String value();

  /** Whether the field follows changes. A {@code final} field never does. */
  boolean reload() default true;
}
