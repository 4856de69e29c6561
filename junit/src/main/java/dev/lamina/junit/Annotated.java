package dev.lamina.junit;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;

/** Reads the values that a class or a method is annotated with. */
final class Annotated {
  /** The key ends at the first equals sign outside brackets. */
  private static final Pattern PAIR = Pattern.compile("((?:\\[[^]]*]|[^=])+)=(.*)", Pattern.DOTALL);

  private Annotated() {}

  /** Returns them in the order in which they count, so that a later spelling of a key wins. */
  static Map<String, String> valuesOf(AnnotatedElement element) {
    Map<String, String> values = new LinkedHashMap<>();
    addValues(element, values, new HashSet<>());
    return values;
  }

  /** Supertypes come first, then annotations that carry ours, and then the element's own. */
  private static void addValues(
      AnnotatedElement element, Map<String, String> values, Set<AnnotatedElement> seen) {
    if (!seen.add(element)) {
      return;
    }
    if (element instanceof Class<?> type) {
      Stream.concat(
              Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
          .forEach(supertype -> addValues(supertype, values, seen));
    }
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      addValues(annotation.annotationType(), values, seen);
    }
    WithSettings own = element.getDeclaredAnnotation(WithSettings.class);
    for (String text : own == null ? new String[0] : own.value()) {
      Matcher pair = PAIR.matcher(text);
      if (!pair.matches() || pair.group(1).isBlank()) {
        throw new ExtensionConfigurationException(
            "@WithSettings on "
                + element
                + ": \""
                + text
                + "\" is no pair; write key=value, as in db:pool:maxSize=5");
      }
      values.remove(pair.group(1).strip());
      values.put(pair.group(1).strip(), pair.group(2).strip());
    }
  }
}
