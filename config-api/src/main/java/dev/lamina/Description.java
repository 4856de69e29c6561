package dev.lamina;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says what a setting is for, to those who set it. The text goes into {@code lamina docs}, {@code
 * schema}, {@code init} and {@code explain}, and into the JConsole tab. On a type, it stands for
 * each field or component of that type that has no description of its own.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.RECORD_COMPONENT, ElementType.TYPE})
public @interface Description {
  /** Plain text, mostly one sentence. */
  String value();
}
