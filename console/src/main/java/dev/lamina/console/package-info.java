/**
 * The Lamina tab of JConsole. It runs in JConsole's JVM, never in an app's.
 *
 * <p>Only {@code Refresher} has a thread of its own; all else belongs to Swing's event thread. Text
 * from the other JVM is shown through {@code PlainText} or {@code StyledText}, so that none of it
 * is taken for HTML.
 */
@NullMarked
package dev.lamina.console;

import org.jspecify.annotations.NullMarked;
