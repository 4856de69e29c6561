/** Wires sources, overrides, bindings and the committer into one running configuration. */
@NullMarked
package dev.lamina.runtime.internal.engine;

import org.jspecify.annotations.NullMarked;
