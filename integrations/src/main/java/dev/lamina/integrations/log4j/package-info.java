/** Log levels in Log4j 2 and 3, and what Spring Boot's loggers endpoint shows of them. */
@NullMarked
package dev.lamina.integrations.log4j;

import org.jspecify.annotations.NullMarked;
