/** Runtime and persisted overrides: what may be set, and for how long. */
@NullMarked
package dev.lamina.runtime.internal.override;

import org.jspecify.annotations.NullMarked;
