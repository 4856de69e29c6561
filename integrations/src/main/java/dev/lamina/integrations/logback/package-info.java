/** Log levels in Logback, from 1.2 on. */
@NullMarked
package dev.lamina.integrations.logback;

import org.jspecify.annotations.NullMarked;
