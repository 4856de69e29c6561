/**
 * Where layers come from: the local sources, and how the options turn into an ordered list of them.
 * This is where files are read. Nothing here starts a thread.
 */
@NullMarked
package dev.lamina.runtime.internal.source;

import org.jspecify.annotations.NullMarked;
