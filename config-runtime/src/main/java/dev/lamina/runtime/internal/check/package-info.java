/**
 * Finds an app's settings in its jars without starting it, and checks a configuration against them:
 * for the command {@code check}, and for the option {@code check=start}.
 */
@NullMarked
package dev.lamina.runtime.internal.check;

import org.jspecify.annotations.NullMarked;
