package dev.lamina.spi;

import java.util.Set;

/**
 * One position in the layer that a source or format is writing. It starts at the root, and is valid
 * only until {@code read} or {@code parse} returns. Lines count from 1; pass 0 where there are
 * none.
 */
public interface Entries {
  /** A departure from how values are usually read. */
  enum Rule {
    /** Placeholders in the value are not expanded. */
    LITERAL,
    /** Placeholders are read as a shell reads them: {@code ${HOST:-localhost}}. */
    SHELL,
    /** If the key already has a value, this one replaces it, with a warning. */
    LAST_WINS
  }

  /** Sets the value of a key below this position. */
  default void put(String key, String value) {
    key(key, 0).value(value, 0);
  }

  /**
   * Goes to a flat key, such as {@code db.pool.size} or {@code servers[0].port}. If the key has a
   * colon, its dots are part of names: {@code hosts:a.example.com:port}.
   */
  Entries key(String key, int line);

  /** Goes to a member of an object, as in JSON. Its dots stay part of it as a map key. */
  Entries name(String name, int line);

  /**
   * Goes to a key that is written as a variable: {@code __} separates segments, and a name in
   * capitals is spelled in lower case.
   */
  Entries variable(String name, int line);

  /** Goes to an item of a list. */
  Entries item(int index, int line);

  /** Sets the value here. A second value for one key is an error that names both lines. */
  void value(String text, int line);

  /** Sets the value here, by other rules. */
  void value(String text, int line, Set<Rule> rules);

  /** Says that a list starts here, which replaces the list in the lower layers. */
  void list(int line);

  /** Removes this key, and all below it, from the lower layers. */
  void remove(int line);

  /** Returns this position with another origin for what is written at and below it. */
  Entries from(String place);

  /** Returns this position with all that is written at and below it marked as secret. */
  Entries secret();

  /** Starts a further document, which is a layer above the earlier ones, and returns its root. */
  Entries nextDocument();

  /** Reports something that is probably a mistake. Give cause and remedy, and quote no value. */
  void warn(int line, String message);

  /** Returns the exception to throw for bad input. Give cause and remedy, and quote no value. */
  RuntimeException error(int line, String message);
}
