/**
 * What operators see: Lamina's own configuration together with what the app loads itself. Nothing
 * here is ever fed back to the app.
 */
@NullMarked
package dev.lamina.runtime.internal.observe;

import org.jspecify.annotations.NullMarked;
