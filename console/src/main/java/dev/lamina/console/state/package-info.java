/** What the tab shows of another JVM, made from that JVM's reports. It knows nothing of Swing. */
@NullMarked
package dev.lamina.console.state;

import org.jspecify.annotations.NullMarked;
