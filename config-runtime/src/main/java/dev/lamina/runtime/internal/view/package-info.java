/** The public {@code Config} interface, implemented on a running engine. */
@NullMarked
package dev.lamina.runtime.internal.view;

import org.jspecify.annotations.NullMarked;
