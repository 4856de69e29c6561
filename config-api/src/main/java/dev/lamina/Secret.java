package dev.lamina;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Masks the key of a field or record component, and all below it, in everything that Lamina shows.
 * It counts from the moment the class is initialized or the type is first bound; the {@code mask}
 * option counts from the start, and with {@code check=start} so does this.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.RECORD_COMPONENT})
public @interface Secret {}
