/** The commands of {@code java -jar lamina.jar}. None of this is loaded in an app. */
@NullMarked
package dev.lamina.cli;

import org.jspecify.annotations.NullMarked;
