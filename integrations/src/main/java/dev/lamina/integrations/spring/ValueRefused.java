package dev.lamina.integrations.spring;

/** Refuses a value in words of Lamina's own, which quote none of it. */
final class ValueRefused extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ValueRefused(String causeAndRemedy) {
    super(causeAndRemedy, null, false, false);
  }
}
