/** Spring Boot's log groups: {@code web}, {@code sql} and {@code logging.group.*}. */
@NullMarked
package dev.lamina.integrations.springlogging;

import org.jspecify.annotations.NullMarked;
