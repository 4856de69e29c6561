/**
 * The command line's side of a running JVM. {@code RunningJvm} reads the attributes and calls the
 * operations of the MBeans, through a local socket for {@code --pid} or a JMX connector for {@code
 * --url}. The JVM may run an older release, so only text is exchanged.
 */
@NullMarked
package dev.lamina.cli.client;

import org.jspecify.annotations.NullMarked;
