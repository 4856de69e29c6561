/**
 * The sources of a running configuration: when each is read again, and which version is in effect.
 */
@NullMarked
package dev.lamina.runtime.internal.reload;

import org.jspecify.annotations.NullMarked;
