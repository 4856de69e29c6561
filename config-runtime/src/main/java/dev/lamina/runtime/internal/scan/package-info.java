/** Reads {@code @Setting} fields from class files, without loading the classes. */
@NullMarked
package dev.lamina.runtime.internal.scan;

import org.jspecify.annotations.NullMarked;
