/**
 * What {@code init}, {@code schema} and {@code docs} write about an app's settings: {@code
 * StarterFile}, {@code Schema} and {@code Reference}.
 */
@NullMarked
package dev.lamina.cli.app;

import org.jspecify.annotations.NullMarked;
