/**
 * What {@code ${…}} means, and what each value with one comes to. It knows the tree only as {@code
 * Values}. Pure.
 */
@NullMarked
package dev.lamina.runtime.internal.placeholders;

import org.jspecify.annotations.NullMarked;
