package dev.lamina.jmx;

import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one MBean offers. It is described apart from JMX, so that the command line can use it in a
 * JVM that has no MBean server.
 */
record MBeanDefinition(
    String type,
    String description,
    List<ReadOnlyAttribute> attributes,
    List<Operation> operations) {

  /** A read-only attribute, whose value is built when it is asked for. */
  record ReadOnlyAttribute(String name, String description, Class<?> type, Supplier<?> value) {
    static ReadOnlyAttribute lines(String name, String description, Supplier<List<String>> lines) {
      return new ReadOnlyAttribute(
          name,
          description,
          String[].class,
          () -> lines.get().stream().map(SafeText::line).toArray(String[]::new));
    }

    static <R> ReadOnlyAttribute table(Table<R> table, String description, Supplier<List<R>> rows) {
      return new ReadOnlyAttribute(
          table.name(),
          description + ": " + table.columnNames(),
          Table.class,
          () -> table.of(rows.get()));
    }
  }

  record Parameter(String name, String description) {}

  interface Action {
    @Nullable String run(Caller caller, List<String> arguments);
  }

  /** An operation from strings to a string, which is all that every console can handle. */
  record Operation(
      String name, String description, boolean changes, List<Parameter> parameters, Action action) {

    Operation then(Runnable work) {
      return new Operation(
          name,
          description,
          changes,
          parameters,
          (caller, arguments) -> {
            String answer = action.run(caller, arguments);
            work.run();
            return answer;
          });
    }

    @Nullable String call(Caller caller, List<?> arguments) {
      List<String> texts = new ArrayList<>();
      for (int i = 0; i < parameters.size(); i++) {
        if (!(arguments.get(i) instanceof String text)) {
          throw new IllegalArgumentException(name + " needs text for " + parameters.get(i).name());
        }
        texts.add(text);
      }
      return ClientErrors.sanitize(() -> action.run(caller, texts));
    }
  }

  /**
   * Returns the same bean, with more work to do before an operation that changes things returns.
   */
  MBeanDefinition afterEachChange(Runnable work) {
    return new MBeanDefinition(
        type,
        description,
        attributes,
        operations.stream().map(one -> one.changes() ? one.then(work) : one).toList());
  }

  Optional<ReadOnlyAttribute> attribute(String name) {
    return attributes.stream().filter(attribute -> attribute.name().equals(name)).findFirst();
  }

  Optional<Operation> operation(String name, int argumentCount) {
    return operations.stream()
        .filter(one -> one.name().equals(name) && one.parameters().size() == argumentCount)
        .findFirst();
  }
}
