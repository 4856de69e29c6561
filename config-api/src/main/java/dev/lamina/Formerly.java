package dev.lamina;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps the old key of a renamed setting or section working. Where both are set, the higher layer
 * wins, and within a layer the new key. An old key that is set gives one warning, which {@code
 * strict} does not make an error. It is masked as the new one is.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.RECORD_COMPONENT})
public @interface Formerly {
  /**
   * The old keys, the newest first. Beside {@link Setting} each is a whole key, and on a component
   * or an options field it is relative to the enclosing section.
   */
  String[] value();
}
