/** What the built-in remote sources share. None of it loads unless one is used. */
@NullMarked
package dev.lamina.runtime.internal.store;

import org.jspecify.annotations.NullMarked;
