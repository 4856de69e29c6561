/**
 * All that is known of an app's settings: key, type, default, limits, secrecy, description and
 * former keys. {@code Catalogue} gathers it for a field, and {@code Defaults} reads initializers
 * from the bytecode. No code of the app is run.
 */
@NullMarked
package dev.lamina.runtime.internal.catalogue;

import org.jspecify.annotations.NullMarked;
