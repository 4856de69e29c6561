package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The app's own Bean Validation provider, for the constraints that are not built in. */
final class AppValidator {
  /** Hung on the app's {@code Validation} class, so that it goes when its loader does. */
  private static final ClassValue<Optional<AppValidator>> BY_API =
      new ClassValue<>() {
        @Override
        protected Optional<AppValidator> computeValue(Class<?> validation) {
          try {
            return Optional.of(new AppValidator(validation));
          } catch (ReflectiveOperationException | LinkageError noProvider) {
            return Optional.empty();
          }
        }
      };

  private final Class<?> validation;
  private final Object validator;

  private AppValidator(Class<?> validation) throws ReflectiveOperationException {
    this.validation = validation;
    Object factory = validation.getMethod("buildDefaultValidatorFactory").invoke(null);
    this.validator = api("ValidatorFactory").getMethod("getValidator").invoke(factory);
  }

  static void checkField(
      Field field,
      @Nullable Object value,
      String constraint,
      ClassLoader loader,
      Node node,
      Binder binder) {
    if (Modifier.isStatic(field.getModifiers())) {
      binder.warn(
          node,
          "@"
              + constraint
              + " is not checked, as providers skip static fields; put it in a record");
    } else if (field.getType().getName().equals(Member.LIVE)) {
      binder.warn(
          node,
          "@" + constraint + " is not checked, as providers don't know Live; put it in a record");
    } else {
      check(validator -> validator.ofField(field, value), constraint, loader, node, binder);
    }
  }

  static void checkObject(
      Object value, String constraint, ClassLoader loader, Node node, Binder binder) {
    check(validator -> validator.ofObject(value), constraint, loader, node, binder);
  }

  private interface Question {
    List<Object> violations(AppValidator validator) throws ReflectiveOperationException;
  }

  private static void check(
      Question question, String constraint, ClassLoader loader, Node node, Binder binder) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    // Providers find themselves, and their messages, through the context loader.
    thread.setContextClassLoader(loader);
    try {
      List<AppValidator> validators = find(loader);
      if (validators.isEmpty()) {
        binder.warn(
            node, "@" + constraint + " is not checked; add a provider such as Hibernate Validator");
      }
      for (AppValidator validator : validators) {
        for (Object violation : question.violations(validator)) {
          validator.report(violation, node, binder);
        }
      }
    } catch (ReflectiveOperationException | LinkageError e) {
      binder.thrown(node, "the validation provider", e);
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  private static List<AppValidator> find(ClassLoader loader) {
    List<AppValidator> found = new ArrayList<>();
    for (String api : List.of("jakarta", "javax")) {
      try {
        BY_API
            .get(Class.forName(api + ".validation.Validation", false, loader))
            .ifPresent(found::add);
      } catch (ClassNotFoundException otherApi) {
        // The app has at most one of the two, as a rule.
      }
    }
    return found;
  }

  private List<Object> ofField(Field field, @Nullable Object value)
      throws ReflectiveOperationException {
    return new ArrayList<>(
        (Set<?>)
            api("Validator")
                .getMethod("validateValue", Class.class, String.class, Object.class, Class[].class)
                .invoke(validator, field.getDeclaringClass(), field.getName(), value, noGroups()));
  }

  /** The members have been checked one by one, so only what concerns the whole is kept. */
  private List<Object> ofObject(Object value) throws ReflectiveOperationException {
    List<Object> violations = new ArrayList<>();
    Object all =
        api("Validator")
            .getMethod("validate", Object.class, Class[].class)
            .invoke(validator, value, noGroups());
    for (Object violation : (Set<?>) all) {
      if (ask(violation, "getInvalidValue") == value) {
        violations.add(violation);
      }
    }
    return violations;
  }

  private void report(Object violation, Node node, Binder binder)
      throws ReflectiveOperationException {
    Object descriptor = ask(violation, "getConstraintDescriptor");
    Annotation constraint =
        (Annotation)
            api("metadata.ConstraintDescriptor").getMethod("getAnnotation").invoke(descriptor);
    // A built-in one that is part of a composed constraint has not been checked yet.
    if (!ConstraintRules.isBuiltIn(constraint.annotationType()) || !binder.hasErrorAt(node)) {
      String message = SafeText.brief(Masking.scrub(node, ask(violation, "getMessage").toString()));
      binder.error(node, "breaks @" + constraint.annotationType().getSimpleName() + "; " + message);
    }
  }

  private Object ask(Object violation, String getter) throws ReflectiveOperationException {
    return api("ConstraintViolation").getMethod(getter).invoke(violation);
  }

  private Class<?> api(String name) throws ClassNotFoundException {
    return Class.forName(
        validation.getPackageName() + "." + name, false, validation.getClassLoader());
  }

  private static Class<?>[] noGroups() {
    return new Class<?>[0];
  }
}
