/** Log levels in Log4j 1.2 and reload4j. */
@NullMarked
package dev.lamina.integrations.log4j1;

import org.jspecify.annotations.NullMarked;
