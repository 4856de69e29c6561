/** What the build runs to lay out the jar. None of it goes into the jar. */
@NullMarked
package dev.lamina.build;

import org.jspecify.annotations.NullMarked;
