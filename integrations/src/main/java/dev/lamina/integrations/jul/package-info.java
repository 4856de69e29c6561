/** Log levels in {@code java.util.logging}, under the JDK's, Tomcat's or JBoss's manager. */
@NullMarked
package dev.lamina.integrations.jul;

import org.jspecify.annotations.NullMarked;
