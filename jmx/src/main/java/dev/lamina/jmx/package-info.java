/** What an operator can read and do, offered as MBeans that need only a JDK on the client. */
@NullMarked
package dev.lamina.jmx;

import org.jspecify.annotations.NullMarked;
