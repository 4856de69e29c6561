/**
 * Finds in class files who reads a field of a Spring bean, and what a setter does.
 *
 * <p>A method that reads the field, or calls an accessor of it, is a reader. A reader that only
 * start-up code reaches may have kept the old value; one that is running code will see a new one.
 * Where class files leave doubt, a method is not called running, since that would promise an effect
 * that may never come.
 *
 * <p>Nothing here initializes a class, makes a bean, calls the app or takes Spring's singleton
 * lock. It uses only what Spring 5.3, 6 and 7 all have, and nothing of Boot.
 */
@NullMarked
package dev.lamina.integrations.spring.code;

import org.jspecify.annotations.NullMarked;
