package dev.lamina.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Gives a test, or all tests of a class, settings of their own.
 *
 * <pre>{@code
 * @Test
 * @WithSettings({"checkout:retries=5", "db:pool:maxSize=2"})
 * void retriesFiveTimes() { … }
 * }</pre>
 *
 * <p>The values lie above all files. They are set, and the listeners have run, before the test's
 * instance is made, and they are always taken back afterwards. A method's values beat its class's,
 * which beat those of a superclass or an enclosing class. A value that does not fit fails the test.
 *
 * <p>A JVM has one configuration. So in a parallel run, a class that has this annotation anywhere
 * runs alone, as with {@code @Isolated}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(SettingsExtension.class)
// It is Resources.GLOBAL, which the oldest JUnit that can lock it does not name.
@ResourceLock("org.junit.platform.engine.support.hierarchical.ExclusiveResource.GLOBAL_KEY")
public @interface WithSettings {
  /** Each is {@code key=value}. A list is one value with commas. */
  String[] value();
}
