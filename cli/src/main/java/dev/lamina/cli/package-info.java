/** The commands of {@code lamina.jar}. */
@NullMarked
package dev.lamina.cli;

import org.jspecify.annotations.NullMarked;
