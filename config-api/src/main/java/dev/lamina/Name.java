package dev.lamina;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Reads a record component or an options field from a key other than its Java name. On a subtype of
 * a sealed type, it gives the name by which the key {@code type} chooses it.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.RECORD_COMPONENT, ElementType.TYPE})
public @interface Name {
  /** The key, relative to the enclosing section, or the name of the subtype. */
  String value();
}
