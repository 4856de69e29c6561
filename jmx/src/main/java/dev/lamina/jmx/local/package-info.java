/** How the command line and a JVM of the same user meet, with no port, signal or JMX flag. */
@NullMarked
package dev.lamina.jmx.local;

import org.jspecify.annotations.NullMarked;
