/** Who reads a key, and so what a change of it does. */
@NullMarked
package dev.lamina.runtime.internal.readers;

import org.jspecify.annotations.NullMarked;
