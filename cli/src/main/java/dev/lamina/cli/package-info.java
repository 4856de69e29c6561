/**
 * The commands of {@code java -jar lamina.jar}, one class each. None of this is loaded in an app.
 *
 * <p>To add one, extend {@code Subcommand}, {@code FilesCommand} or {@code JvmCommand}, and list
 * the class in {@code CommandLineMain}. The commands use {@code app} and {@code client}, which know
 * neither the commands nor each other.
 */
@NullMarked
package dev.lamina.cli;

import org.jspecify.annotations.NullMarked;
