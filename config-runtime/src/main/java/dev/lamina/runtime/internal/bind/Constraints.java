package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Jakarta and {@code javax} validation constraints among some annotations. */
final class Constraints {
  final List<Annotation> builtIn = new ArrayList<>();

  /** The name of one constraint that only the app's provider can check. */
  @Nullable String foreign;

  /** All that it was made from. */
  final List<Annotation> annotations;

  Constraints(Annotation[] annotations) {
    this.annotations = List.of(annotations);
    addAll(annotations);
  }

  private void addAll(Annotation[] annotations) {
    for (Annotation annotation : annotations) {
      Class<?> type = annotation.annotationType();
      if (ConstraintRules.isBuiltIn(type)) {
        if (isInDefaultGroup(annotation)) {
          builtIn.add(annotation);
        }
      } else if (isConstraint(type)) {
        foreign = type.getSimpleName();
      } else if (isContainer(type)) {
        addAll((Annotation[]) Annotations.get(annotation, "value"));
      }
    }
  }

  private static boolean isConstraint(Class<?> type) {
    for (Annotation meta : type.getAnnotations()) {
      if (meta.annotationType().getName().endsWith(".validation.Constraint")) {
        return true;
      }
    }
    return false;
  }

  private static boolean isContainer(Class<?> type) {
    for (Method method : type.getDeclaredMethods()) {
      Class<?> item = method.getReturnType().getComponentType();
      if (method.getName().equals("value") && item != null && isConstraint(item)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isInDefaultGroup(Annotation constraint) {
    Class<?>[] groups = (Class<?>[]) Annotations.get(constraint, "groups");
    for (Class<?> group : groups) {
      if (group.getName().endsWith(".validation.groups.Default")) {
        return true;
      }
    }
    return groups.length == 0;
  }

  void check(@Nullable Object bound, Node node, Binder binder) {
    for (Annotation constraint : builtIn) {
      String name = constraint.annotationType().getSimpleName();
      Object value = name.equals("NotNull") ? bound : OptionalShape.unwrap(bound);
      try {
        String demand = ConstraintRules.unmetDemand(constraint, value);
        if (demand != null) {
          String own = (String) Annotations.get(constraint, "message");
          String remedy = own.contains("{") ? "it must " + demand : own;
          binder.error(node, subject(node) + " breaks @" + name + "; " + remedy);
        }
      } catch (IllegalArgumentException misuse) {
        binder.error(node, "@" + name + " " + misuse.getMessage() + "; correct the annotation");
      }
    }
  }

  private static String subject(Node node) {
    String text = node.value();
    return text != null ? Masking.quoted(node, text) : node.exists() ? "this" : "leaving it out";
  }
}
