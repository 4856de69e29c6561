/**
 * Lamina as a plain library, for unit tests and for apps that run without the agent. Start with
 * {@link dev.lamina.runtime.ConfigBuilder}. The packages below {@code internal} are no API, and
 * change without notice.
 */
@NullMarked
package dev.lamina.runtime;

import org.jspecify.annotations.NullMarked;
