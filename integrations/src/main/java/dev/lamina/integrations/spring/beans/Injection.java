package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.code.AppClasses;
import dev.lamina.integrations.spring.code.Subject;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.Text;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** A place at which Spring gives a bean a value: a {@code @Value}, or a bound property. */
interface Injection {
  String beanName();

  /** Names it for operators. */
  String name();

  ResolvableType type();

  /** Returns the configuration that its value is made from. It converts nothing. */
  Text textIn(EnvironmentAt environment);

  /**
   * Converts its value with Spring's own services, which runs the app's code. Returns {@link
   * Held#ABSENT} if no source has one.
   */
  @Nullable Object valueIn(EnvironmentAt environment);

  /** Says whether its value is an object that is bound from the keys below its own. */
  default boolean isSectionIn(EnvironmentAt environment) {
    return false;
  }

  /** Returns where its value is held, or null if that can't be written. */
  @Nullable Slot slot();

  /** Returns why only a restart gives it another value, or null if its slot may be written. */
  @Nullable String whyNotLive(AppClasses classes);

  /** Describes its slot for the search for its readers. */
  Subject subject(Slot slot);
}
