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
    Secrets secrets) {
  /** What the package {@code secrets} keeps for one configuration. The tree only carries it. */
  public interface Secrets {
    boolean namesSecret(String word);
  }

  /** Makes the default rules, with nothing from the process. */
  public TreeRules(Secrets secrets) {
    this(false, false, Map.of(), Map.of(), secrets);
  }
}
