/**
 * Keys and values as a table or as JSON. The MBeans and the command line both print through this
 * package, so that local files and a running JVM look the same. It knows nothing of JMX.
 */
@NullMarked
package dev.lamina.jmx.export;

import org.jspecify.annotations.NullMarked;
