/**
 * Layers and their merged view. A {@code Layer} is an immutable trie; a {@code Snapshot} lays
 * several over each other without copying them, so a change costs only what its own layer costs.
 * Pure: no threads, clock or files.
 */
@NullMarked
package dev.lamina.runtime.internal.tree;

import org.jspecify.annotations.NullMarked;
