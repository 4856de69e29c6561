/** Who is told of changes and problems: the history, the listeners and the log. */
@NullMarked
package dev.lamina.runtime.internal.notify;

import org.jspecify.annotations.NullMarked;
