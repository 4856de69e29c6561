package dev.lamina.runtime.internal.notify;

import java.util.List;

/**
 * What the app's listeners have made of one change.
 *
 * @param failures a sentence on each that has thrown
 * @param unfinished the names of those that were still running or waiting after two seconds
 */
public record ListenerResults(List<String> failures, List<String> unfinished) {
  public static ListenerResults none() {
    return new ListenerResults(List.of(), List.of());
  }
}
