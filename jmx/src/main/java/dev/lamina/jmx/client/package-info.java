/** Asks another JVM for reports, for the command line and the tab. It knows nothing of either. */
@NullMarked
package dev.lamina.jmx.client;

import org.jspecify.annotations.NullMarked;
