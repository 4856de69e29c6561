/**
 * Settings for tests: {@link dev.lamina.junit.WithSettings}. With this module on the class path,
 * JUnit loads the agent.
 */
@NullMarked
package dev.lamina.junit;

import org.jspecify.annotations.NullMarked;
