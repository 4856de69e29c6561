/** Log levels in Jetty's own SLF4J provider, jetty-slf4j-impl. */
@NullMarked
package dev.lamina.integrations.jetty;

import org.jspecify.annotations.NullMarked;
