package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.keys.Limits;

/** Spring's condition on a document: {@code prod}, {@code dev, test} or {@code !(a | b) & c}. */
final class ProfileExpression {
  private static final String OPERATORS = "!&|(),";

  private final String expression;
  private final Environments environments;
  private int at;

  private ProfileExpression(String expression, Environments environments) {
    this.expression = expression;
    this.environments = environments;
  }

  /**
   * Says whether an expression holds.
   *
   * @throws IllegalArgumentException if it is malformed
   */
  static boolean matches(String expression, Environments environments) {
    return new ProfileExpression(expression, environments).whole();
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
    return environments.indexOf(name) >= 0;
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
