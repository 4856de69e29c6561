package dev.lamina.runtime.internal.tree;

import java.util.Map;

/**
 * What all snapshots of one configuration have in common.
 *
 * @param mergesLists the {@code lists=merge} option
 * @param splitsAtUnderscores the {@code envNames=relaxed} option
 * @param variables for placeholders that name no key
 * @param properties likewise, after the variables
 */
public record TreeRules(
    boolean mergesLists,
    boolean splitsAtUnderscores,
    Map<String, String> variables,
    Map<String, String> properties,
    SecretKeys secrets) {

  /** Returns the default rules, with nothing from the process. */
  public static TreeRules plain() {
    return new TreeRules(false, false, Map.of(), Map.of(), new SecretKeys());
  }
}
