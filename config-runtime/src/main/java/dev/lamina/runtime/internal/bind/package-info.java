/**
 * Turns nodes into typed values. A {@code Shape} describes a Java type, and a {@code Binder}
 * collects the problems of one attempt. Annotations are matched by name, because an app may have
 * its own copy of them. Pure: no threads, clock or files.
 */
@NullMarked
package dev.lamina.runtime.internal.bind;

import org.jspecify.annotations.NullMarked;
