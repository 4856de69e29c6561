package dev.lamina.integrations.microprofile;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A config's active profiles.
 *
 * @param active highest first
 */
record Profiles(List<String> active) {
  /** Returns a name without its {@code %profile.}, or null if that profile is not active. */
  @Nullable String activeName(String written) {
    if (!written.startsWith("%")) {
      return written;
    }
    return rankOf(written) > 0 ? written.substring(written.indexOf('.') + 1) : null;
  }

  /** Within one source, the name of the higher rank wins. Without an active profile it is 0. */
  int rankOf(String written) {
    int dot = written.indexOf('.');
    if (written.startsWith("%") && dot > 0) {
      List<String> named = List.of(written.substring(1, dot).split(",", -1));
      for (int i = 0; i < active.size(); i++) {
        if (named.contains(active.get(i))) {
          return active.size() - i;
        }
      }
    }
    return 0;
  }
}
