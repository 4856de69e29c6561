/**
 * What an operator can read and do in a running JVM. An {@code MBeanDefinition} lists attributes
 * and operations once. {@code MBeans} offers them over JMX, in types that need only a JDK on the
 * client, and {@code CommandLineServer} offers them to {@code lamina --pid}, also in a runtime
 * without JMX.
 */
@NullMarked
package dev.lamina.jmx;

import org.jspecify.annotations.NullMarked;
