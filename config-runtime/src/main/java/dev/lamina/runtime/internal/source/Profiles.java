package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Limits;
import java.util.List;

/** Spring's condition on a document: {@code prod}, {@code dev, test} or {@code !(a | b) & c}. */
final class Profiles {
  private static final Key CONDITION = Key.of("spring.config.activate.on-profile");
  private static final String OPERATORS = "!&|(),";

  private final String expression;
  private final String environment;
  private int at;

  private Profiles(String expression, String environment) {
    this.expression = expression;
    this.environment = environment;
  }

  /** Adds a document that counts in this environment, without the condition itself. */
  static void addIfActive(Layer document, String environment, List<Layer> to, List<Fault> faults) {
    boolean isConditional = false;
    boolean matches = false;
    for (LayerEntry entry : document.entries(CONDITION)) {
      String expression = entry.value();
      if (expression != null && !expression.isBlank()) {
        isConditional = true;
        try {
          matches |= new Profiles(expression, environment).whole();
        } catch (IllegalArgumentException malformed) {
          faults.add(
              Fault.error(
                  Fault.place(entry.source(), entry.line()),
                  entry.key().toString(),
                  "is no profile expression; write prod, \"dev, test\" or \"!prod\""));
        }
      }
    }
    if (!isConditional || matches) {
      to.add(isConditional ? document.without(CONDITION) : document);
    }
  }

  private boolean whole() {
    boolean result = anyOf(0);
    if (at < expression.length()) {
      throw new IllegalArgumentException();
    }
    return result;
  }

  private boolean anyOf(int depth) {
    boolean result = allOf(depth);
    while (take('|') || take(',')) {
      result |= allOf(depth);
    }
    return result;
  }

  private boolean allOf(int depth) {
    boolean result = operand(depth);
    while (take('&')) {
      result &= operand(depth);
    }
    return result;
  }

  private boolean operand(int depth) {
    if (depth > Limits.LEVELS) {
      throw new IllegalArgumentException();
    }
    if (take('!')) {
      return !operand(depth + 1);
    }
    if (take('(')) {
      boolean inner = anyOf(depth + 1);
      if (!take(')')) {
        throw new IllegalArgumentException();
      }
      return inner;
    }
    int start = at;
    while (at < expression.length() && OPERATORS.indexOf(expression.charAt(at)) < 0) {
      at++;
    }
    String name = expression.substring(start, at).strip();
    if (name.isEmpty()) {
      throw new IllegalArgumentException();
    }
    for (String active : environment.split(",", -1)) {
      if (name.equalsIgnoreCase(active)) {
        return true;
      }
    }
    return false;
  }

  private boolean take(char operator) {
    while (at < expression.length() && Character.isWhitespace(expression.charAt(at))) {
      at++;
    }
    boolean found = at < expression.length() && expression.charAt(at) == operator;
    at += found ? 1 : 0;
    return found;
  }
}
