package dev.lamina.integrations.spring.slots;

/**
 * Says why a slot is not written, in words of Lamina's own. It is no failure, and refuses nothing.
 */
public final class LeftAlone extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public LeftAlone(String reason) {
    super(reason, null, false, false);
  }
}
