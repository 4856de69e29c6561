/**
 * What an app compiles against. Put {@link dev.lamina.Setting} on a field, or read the tree through
 * {@link dev.lamina.Lamina#config()}.
 */
@NullMarked
package dev.lamina;

import org.jspecify.annotations.NullMarked;
