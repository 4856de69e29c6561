package dev.lamina;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The value of a record component or field whose key is not set. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.RECORD_COMPONENT})
public @interface Default {
  /**
   * The value as it would be written in a file: {@code 30s}, or {@code a,b} for a list.
   * Placeholders are expanded, and one that nothing resolves stays as written. A live value follows
   * the keys that they name.
   */
  String value();
}
