package dev.lamina.agent.weave;

/**
 * The bits that woven code keeps beside a field that a rule names, for each instance. {@link
 * RuleFieldBinding} reads them to work out what the field would hold without Lamina.
 */
final class WriteState {
  /** A constructor is running, whose writes are not yet all done. */
  static final int CONSTRUCTING = 1;

  /** The app has written the field after construction, or has checked its own value and left it. */
  static final int CONFIRMED = 2;

  /** The app has written the field since the key last changed, overrides aside. */
  static final int NEWER_THAN_KEY = 4;

  /** A method has read the field that may also assign it, as one that fills in defaults does. */
  static final int CHECKED = 8;

  /** Its own value could not be known, so a configured one stands in for it. */
  static final int KEPT = 16;

  private WriteState() {}
}
