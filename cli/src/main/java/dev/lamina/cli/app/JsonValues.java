package dev.lamina.cli.app;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;

/** Turns defaults and constraints into JSON. */
final class JsonValues {
  /** A default of 12.50 must stay 12.50, since a BigDecimal of another scale is another value. */
  private static final JsonMapper MAPPER =
      JsonMapper.builder().disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES).build();

  private JsonValues() {}

  /**
   * Takes text, a number, a boolean, or lists and maps of those. It must never be given an object
   * of the app, because Jackson would call its getters.
   */
  static JsonNode of(Object value) {
    try {
      return MAPPER.valueToTree(value);
    } catch (IllegalArgumentException e) {
      // The command would print the message, and Jackson's may quote a value.
      throw new IllegalStateException("a " + value.getClass().getName() + " can't become JSON");
    }
  }
}
