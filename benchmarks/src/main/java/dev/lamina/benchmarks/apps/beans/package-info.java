/**
 * A Spring Boot app with many values, apart from the smallest one so that neither scans the other.
 */
@NullMarked
package dev.lamina.benchmarks.apps.beans;

import org.jspecify.annotations.NullMarked;
