package dev.lamina.integrations.spring.slots;

/** Refuses a value in words of Lamina's own, which quote none of it. */
public final class ValueRefused extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ValueRefused(String causeAndRemedy) {
    super(causeAndRemedy, null, false, false);
  }
}
