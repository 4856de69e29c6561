/**
 * Lamina's property sources in Spring Boot, and Spring's own files where their edits are followed.
 * Each is a read-only window on a snapshot, so a change reaches the environment whole.
 */
@NullMarked
package dev.lamina.integrations.spring.sources;

import org.jspecify.annotations.NullMarked;
