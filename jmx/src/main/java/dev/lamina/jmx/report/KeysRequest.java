package dev.lamina.jmx.report;

/**
 * Asks for keys.
 *
 * @param key one key, or the section to list; empty text is the root
 * @param withDefaults whether a list also has the keys that are not set, and whose defaults are in
 *     force
 * @param salt if it is not empty, the answer has what it takes to compare this JVM with another
 * @param skip how many keys the earlier pages of this answer have had
 */
public record KeysRequest(
    String key, Scope scope, boolean withReaders, boolean withDefaults, String salt, int skip) {
  /** Which keys. */
  public enum Scope {
    /** That key alone, even if it is not set. */
    ONE,
    LISTED,
    /** With built-in defaults, the JVM's own settings, and variables for other programs. */
    ALL,
    UNREAD
  }

  public static KeysRequest explain(String key) {
    return new KeysRequest(key, Scope.ONE, true, false, "", 0);
  }

  public static KeysRequest list(String section, Scope scope) {
    return new KeysRequest(section, scope, false, false, "", 0);
  }

  public KeysRequest skipping(int keys) {
    return new KeysRequest(key, scope, withReaders, withDefaults, salt, keys);
  }
}
