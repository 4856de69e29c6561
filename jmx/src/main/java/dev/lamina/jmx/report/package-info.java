/**
 * What is asked of a running JVM, and what it answers. The socket, JMX and the tab carry these
 * records as JSON, {@code --json} prints them, and every text is made from them. Their names are a
 * format that later releases keep.
 */
@NullMarked
package dev.lamina.jmx.report;

import org.jspecify.annotations.NullMarked;
