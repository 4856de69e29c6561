/** Polls a database table or query. */
@NullMarked
package dev.lamina.runtime.internal.store.jdbc;

import org.jspecify.annotations.NullMarked;
