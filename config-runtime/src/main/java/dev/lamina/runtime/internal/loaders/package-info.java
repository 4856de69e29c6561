/** Which of the app's class loaders its code runs with, and which are no longer in use. */
@NullMarked
package dev.lamina.runtime.internal.loaders;

import org.jspecify.annotations.NullMarked;
