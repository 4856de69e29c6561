/**
 * Lamina in Spring: the hooks, and the adapter that wires the packages below to them. All of it is
 * compiled against Boot 2.7, and uses only what Boot 3 and 4 still have.
 */
@NullMarked
package dev.lamina.integrations.spring;

import org.jspecify.annotations.NullMarked;
