/**
 * Shows operators what an app has loaded and resolved with Lightbend Config, as Pekko and Play do.
 */
@NullMarked
package dev.lamina.integrations.lightbend;

import org.jspecify.annotations.NullMarked;
