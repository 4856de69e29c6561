/**
 * How to add a source or a file format. Implement {@link dev.lamina.spi.SourceProvider} or {@link
 * dev.lamina.spi.Format}, list it in {@code META-INF/services}, and put it on the class path or in
 * the {@code extensions} folder.
 */
@NullMarked
package dev.lamina.spi;

import org.jspecify.annotations.NullMarked;
