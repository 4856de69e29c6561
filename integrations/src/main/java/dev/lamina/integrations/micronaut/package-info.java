/** Shows operators Micronaut's {@code Environment}. */
@NullMarked
package dev.lamina.integrations.micronaut;

import org.jspecify.annotations.NullMarked;
