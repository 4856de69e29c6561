/** Time and threads: the loop that runs timed work, file events, and the debounce between them. */
@NullMarked
package dev.lamina.runtime.internal.watch;

import org.jspecify.annotations.NullMarked;
