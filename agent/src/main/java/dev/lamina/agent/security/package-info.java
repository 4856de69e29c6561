/**
 * What a security manager (Java 23 and earlier) calls for. Hooks, woven fields and the API run on
 * the app's stack, and so would have only the app's permissions.
 */
@NullMarked
package dev.lamina.agent.security;

import org.jspecify.annotations.NullMarked;
