/** Small pure functions on text that every other package uses, and the form of a problem. */
@NullMarked
package dev.lamina.runtime.internal.text;

import org.jspecify.annotations.NullMarked;
