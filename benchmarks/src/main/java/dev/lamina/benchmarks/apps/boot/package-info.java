/** A package of its own, since Spring scans it. */
@NullMarked
package dev.lamina.benchmarks.apps.boot;

import org.jspecify.annotations.NullMarked;
