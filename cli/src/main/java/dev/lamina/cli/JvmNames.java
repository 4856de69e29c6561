package dev.lamina.cli;

import java.util.List;

/** Names the JVMs that have said the same. */
final class JvmNames {
  private static final int MOST = 20;

  private JvmNames() {}

  static String joined(List<String> names) {
    return String.join(", ", names);
  }

  /** Cuts a long list, so that the few that differ stand out. The JSON has all. */
  static String brief(List<String> names) {
    return names.size() <= MOST
        ? joined(names)
        : joined(names.subList(0, 3)) + " and " + (names.size() - 3) + " more";
  }

  static String counted(List<String> names) {
    return names.size() + (names.size() == 1 ? " member (" : " members (") + brief(names) + ")";
  }
}
