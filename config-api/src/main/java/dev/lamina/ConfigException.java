package dev.lamina;

import java.util.List;

/** The configuration can't be loaded or bound. The message lists every problem, one on a line. */
public final class ConfigException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient List<Problem> problems;

  /** Creates an exception for the given problems. */
  public ConfigException(List<? extends Problem> problems) {
    super(lines(problems));
    this.problems = List.copyOf(problems);
  }

  /** Returns the problems. After deserialization, only the message has them. */
  public List<Problem> problems() {
    return problems == null ? List.of() : problems;
  }

  private static String lines(List<? extends Problem> problems) {
    return String.join("\n", problems.stream().map(Object::toString).toList());
  }
}
