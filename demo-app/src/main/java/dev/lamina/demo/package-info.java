/**
 * A small HTTP service that shows the habits worth copying. All but its port changes while it runs.
 */
@NullMarked
package dev.lamina.demo;

import org.jspecify.annotations.NullMarked;
