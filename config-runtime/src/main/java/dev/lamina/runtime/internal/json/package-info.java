/** The JSON that Lamina exchanges with machines: state files and the replies of stores. */
@NullMarked
package dev.lamina.runtime.internal.json;

import org.jspecify.annotations.NullMarked;
