/** Measures Lamina and its peers in one run, and prints a table. */
@NullMarked
package dev.lamina.benchmarks;

import org.jspecify.annotations.NullMarked;
