/**
 * What the other packages share: a context, Spring's names for keys, and the one way to run the
 * app's code, which is with the beans' class loader and under a deadline.
 */
@NullMarked
package dev.lamina.integrations.spring.context;

import org.jspecify.annotations.NullMarked;
