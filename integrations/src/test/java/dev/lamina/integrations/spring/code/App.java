package dev.lamina.integrations.spring.code;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.util.ReflectionUtils;

/** A started context of a few classes, and short ways to ask about its beans. */
final class App {
  final AnnotationConfigApplicationContext context;
  final AppClasses classes;

  App(Class<?>... components) {
    this(new AnnotationConfigApplicationContext(components));
  }

  App(AnnotationConfigApplicationContext context) {
    this.context = context;
    this.classes = new AppClasses(context.getBeanFactory());
  }

  /** Asks about a field of the one bean of this class. */
  Uses usesOf(Class<?> bean, String field) {
    return usesOf(nameOf(bean), field, context.getBean(bean));
  }

  Uses usesOf(String bean, String field, Object... path) {
    return usesOf(
        new Subject(
            bean,
            List.of(path),
            List.of(field(path[path.length - 1].getClass(), field)),
            null,
            null));
  }

  Uses usesOf(Subject subject) {
    Uses uses = classes.usesOf(subject);
    return new Uses(shortened(uses.running()), shortened(uses.startUp()));
  }

  List<String> writersOf(Class<?> bean, String field) {
    return shortened(classes.startUpWritersOf(nameOf(bean), field(bean, field)));
  }

  String nameOf(Class<?> bean) {
    return context.getBeanNamesForType(bean)[0];
  }

  static Field field(Class<?> type, String name) {
    return Objects.requireNonNull(ReflectionUtils.findField(type, name), name);
  }

  static Method method(Class<?> type, String name) {
    return Stream.of(type.getDeclaredMethods())
        .filter(each -> each.getName().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Takes two lists of names with spaces between them. */
  static Uses uses(String running, String startUp) {
    return new Uses(split(running), split(startUp));
  }

  private static List<String> split(String names) {
    return names.isEmpty() ? List.of() : Stream.of(names.split(" ", -1)).sorted().toList();
  }

  private static List<String> shortened(List<String> names) {
    return names.stream().map(name -> name.replaceFirst(".*Test\\$", "")).sorted().toList();
  }
}
