/** Servers that tests and benchmarks start for themselves, on loopback and on free ports. */
@NullMarked
package dev.lamina.testservers;

import org.jspecify.annotations.NullMarked;
