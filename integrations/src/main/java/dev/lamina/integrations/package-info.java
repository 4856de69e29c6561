/**
 * What the agent does in frameworks. Each framework has one package, and one line in {@link
 * dev.lamina.integrations.Integrations}. Those packages don't use each other. All use {@code
 * adapter}, which is what the agent knows of them, and {@code levels}, which holds the log levels.
 */
@NullMarked
package dev.lamina.integrations;

import org.jspecify.annotations.NullMarked;
