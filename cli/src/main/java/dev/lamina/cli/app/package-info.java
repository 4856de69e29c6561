/** What an app's jar says about its settings, found without starting the app. */
@NullMarked
package dev.lamina.cli.app;

import org.jspecify.annotations.NullMarked;
