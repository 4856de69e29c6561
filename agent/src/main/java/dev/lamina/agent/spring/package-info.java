/** Presents the configuration to Spring Boot as two property sources. */
@NullMarked
package dev.lamina.agent.spring;

import org.jspecify.annotations.NullMarked;
