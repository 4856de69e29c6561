/** Keys: how they are written, which spellings are the same, and how many there may be. Pure. */
@NullMarked
package dev.lamina.runtime.internal.keys;

import org.jspecify.annotations.NullMarked;
