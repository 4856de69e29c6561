/** What only Tomcat can tell. The core is given it as a test, and knows no server. */
@NullMarked
package dev.lamina.runtime.internal.tomcat;

import org.jspecify.annotations.NullMarked;
