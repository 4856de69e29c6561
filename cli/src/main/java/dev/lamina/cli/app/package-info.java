/**
 * What an app's jar says about its settings, found without starting the app. {@code App} lists the
 * fields, and {@code Defaults} reads their initializers from the bytecode. {@code SettingsCheck},
 * {@code StarterFile} and {@code Schema} do the work of {@code check}, {@code init} and {@code
 * schema}.
 */
@NullMarked
package dev.lamina.cli.app;

import org.jspecify.annotations.NullMarked;
