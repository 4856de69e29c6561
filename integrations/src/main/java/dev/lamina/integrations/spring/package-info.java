/** Presents the configuration to Spring Boot as two property sources. */
@NullMarked
package dev.lamina.integrations.spring;

import org.jspecify.annotations.NullMarked;
