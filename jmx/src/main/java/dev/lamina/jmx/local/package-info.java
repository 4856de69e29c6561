/**
 * How the command line and a JVM of the same user meet, with no signal, JMX flag or port of the
 * JVM's. Both sides use this package, and they may be of different releases, so the paths, the
 * names of the thread and the counters, and the layout of a message or an invitation must never
 * change.
 */
@NullMarked
package dev.lamina.jmx.local;

import org.jspecify.annotations.NullMarked;
