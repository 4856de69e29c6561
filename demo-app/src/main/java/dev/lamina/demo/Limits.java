package dev.lamina.demo;

import dev.lamina.Default;
import dev.lamina.Description;
import dev.lamina.Formerly;
import jakarta.validation.constraints.Min;

/** It is swapped whole, so no request sees half of a change. */
@Description("How many items an order may have")
record Limits(
    @Description("The fewest items") @Min(1) @Default("1") int minItems,
    @Description("The most items") @Formerly("max") @Min(1) @Default("10") int maxItems) {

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
