/** What Lamina keeps in the {@code state} folder across restarts. */
@NullMarked
package dev.lamina.runtime.internal.state;

import org.jspecify.annotations.NullMarked;
