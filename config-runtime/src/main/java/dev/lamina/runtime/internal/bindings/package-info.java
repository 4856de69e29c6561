/** What follows the tree, such as a field or the log levels, and how it takes part in a change. */
@NullMarked
package dev.lamina.runtime.internal.bindings;

import org.jspecify.annotations.NullMarked;
