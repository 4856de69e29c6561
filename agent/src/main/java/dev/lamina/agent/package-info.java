/**
 * Starts Lamina inside a host JVM. What runs before {@code main} avoids lambdas, streams and
 * regular expressions, and loads a class only if it is used, because every start pays for it.
 */
@NullMarked
package dev.lamina.agent;

import org.jspecify.annotations.NullMarked;
