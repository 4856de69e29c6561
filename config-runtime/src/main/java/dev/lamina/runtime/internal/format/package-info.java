/** The file formats, and the decoding of bytes into text. Pure: no threads, clock or files. */
@NullMarked
package dev.lamina.runtime.internal.format;

import org.jspecify.annotations.NullMarked;
