package dev.lamina;

import java.util.List;

/**
 * One published change, as a listener sees it. Keys are relative to the {@link Config} it chose.
 */
public interface Change {
  /** Returns the keys, among those listened to, that were added, changed or removed. */
  List<String> keys();

  /** Returns a snapshot from just before the change. */
  Config before();

  /** Returns a snapshot from just after the change, even if there have been later ones. */
  Config after();
}
