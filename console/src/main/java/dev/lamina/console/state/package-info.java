/**
 * Reads and changes another JVM through Lamina's public MBeans, and knows nothing of Swing.
 *
 * <p>All that is shown comes from attributes, because a read-only role may call no operation. The
 * agent may be an earlier release, so an attribute or a column that it lacks reads as empty.
 */
@NullMarked
package dev.lamina.console.state;

import org.jspecify.annotations.NullMarked;
