/**
 * How the command line and a JVM of the same user meet, with no port, signal or JMX flag. Both
 * sides use this package, and they may be of different releases, so the socket's path, the thread's
 * name and the layout of a message must never change.
 */
@NullMarked
package dev.lamina.jmx.local;

import org.jspecify.annotations.NullMarked;
