/** The programs that are measured, each in a JVM of its own. */
@NullMarked
package dev.lamina.benchmarks.apps;

import org.jspecify.annotations.NullMarked;
