package dev.lamina.runtime.internal.watch;

import java.lang.ref.Reference;

/**
 * Keeps work that uses classes for the first time out of a heap that is nearly full. A class whose
 * initializer runs out of memory is lost for good, and if it is the JDK's, the app loses it too.
 * Work that is simply tried again and again would get a little further each time, until it met one.
 */
public final class HeapRoom {
  /** In small pieces, since a collector may treat one large array differently. */
  private static final int PIECES = 32;

  private static final int PIECE_BYTES = 16 * 1024;

  private HeapRoom() {}

  /**
   * Takes half a megabyte, and lets it go. {@code Runtime.freeMemory} can't stand in for that: it
   * leaves out garbage, and counts survivor spaces that no new object can use.
   *
   * @throws OutOfMemoryError if there is not so much, so that a {@link Worker} tries again later
   */
  @SuppressWarnings("ReachabilityFenceUsage") // It only keeps the JIT from dropping the arrays.
  public static void require() {
    byte[][] taken = new byte[PIECES][PIECE_BYTES];
    Reference.reachabilityFence(taken);
  }
}
