/** Lamina's own options, as the agent, the command line and the builder take them. */
@NullMarked
package dev.lamina.runtime.internal.options;

import org.jspecify.annotations.NullMarked;
