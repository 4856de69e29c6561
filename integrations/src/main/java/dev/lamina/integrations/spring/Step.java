package dev.lamina.integrations.spring;

import org.jspecify.annotations.Nullable;

/**
 * What one change does to one target.
 *
 * @param action null if nothing is written
 * @param value what it is to hold, for the bean's constraints; null if that is not known
 * @param next the last write to keep, with what is read back after the action; or null
 * @param losesDefault whether it is left with a value that no source has any longer
 */
record Step(
    Target target,
    @Nullable Runnable action,
    Target.@Nullable Converted value,
    @Nullable LastWrite next,
    boolean losesDefault) {

  /** The target keeps what it has, and Lamina forgets that it has written it. */
  static Step leave(Target target, Target.@Nullable Converted value) {
    return new Step(target, null, value, null, false);
  }
}
