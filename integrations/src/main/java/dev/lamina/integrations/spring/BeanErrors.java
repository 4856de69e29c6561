package dev.lamina.integrations.spring;

import java.util.Objects;
import org.springframework.boot.context.properties.bind.validation.BindValidationException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;

/** Words for why a bean can't take a value. Spring's own messages quote the value, and are long. */
final class BeanErrors {
  private BeanErrors() {}

  static String ofConversion(Target target, RuntimeException thrown, BeanChange change) {
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(thrown);
    if (cause instanceof ValueRefused) {
      return String.valueOf(cause.getMessage());
    } else if (cause instanceof BindValidationException invalid) {
      return ofConstraint(
          target, describe(invalid.getValidationErrors().getAllErrors().get(0)), change);
    }
    return "%s can't take it as %s: %s; give another value"
        .formatted(
            target.name(),
            target.typeName().replaceAll("\\b[a-z]+\\.", ""),
            reason(target, cause, change));
  }

  static String ofConstraint(Target target, String violation, BeanChange change) {
    return "it breaks a constraint of %s: %s; give another value"
        .formatted(target.name().replaceFirst("#.*", ""), change.safe(target, violation));
  }

  static String ofSetter(Target target, Throwable thrown, BeanChange change) {
    return "%s refused it, and all is as it was: %s"
        .formatted(
            target.name(),
            reason(target, NestedExceptionUtils.getMostSpecificCause(thrown), change));
  }

  static String describe(ObjectError error) {
    String words =
        Objects.requireNonNullElse(error.getDefaultMessage(), String.valueOf(error.getCode()));
    return error instanceof FieldError field ? field.getField() + " " + words : words;
  }

  private static String reason(Target target, Throwable cause, BeanChange change) {
    return cause.getMessage() == null
        ? cause.getClass().getSimpleName()
        : change.safe(target, cause.getMessage());
  }
}
