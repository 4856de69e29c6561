package dev.lamina.demo;

import dev.lamina.Default;

/** How many items an order may have. It is swapped whole, so no request sees half of a change. */
record Limits(@Default("1") int minItems, @Default("10") int maxItems) {
  /** What this throws refuses the edit or override, and the last good limits stay. */
  Limits {
    if (minItems > maxItems) {
      throw new IllegalArgumentException("minItems must not be above maxItems");
    }
  }

  boolean allow(int items) {
    return items >= minItems && items <= maxItems;
  }
}
