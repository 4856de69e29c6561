/** The command line's side of a running JVM, reached by process id or by JMX address. */
@NullMarked
package dev.lamina.cli.client;

import org.jspecify.annotations.NullMarked;
