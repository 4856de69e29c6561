/** Serves {@code Lamina.config()}, also to a web app that has its own copy of the API. */
@NullMarked
package dev.lamina.agent.api;

import org.jspecify.annotations.NullMarked;
