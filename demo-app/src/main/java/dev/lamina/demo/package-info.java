/** A small HTTP service whose greeting, limits and log level change while it runs. */
@NullMarked
package dev.lamina.demo;

import org.jspecify.annotations.NullMarked;
