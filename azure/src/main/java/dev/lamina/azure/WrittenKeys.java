package dev.lamina.azure;

import dev.lamina.spi.Entries;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Notes which keys some layers set or remove, and keeps no values. */
final class WrittenKeys {
  /** Lamina's rule for when two spellings are one key: {@code max-size} is {@code maxSize}. */
  private static final Pattern IGNORED = Pattern.compile("(?<=[\\p{L}\\p{Nd}])[-_](?=\\p{L})");

  private static final Pattern INDEX = Pattern.compile("(?<![.:])\\[(\\d+)](?=[.:\\[]|$)");

  private final Set<String> set = new HashSet<>();
  private final Set<String> removed = new HashSet<>();

  Entries root() {
    return new Position("");
  }

  /** Says whether a value at this key in a lower layer would never be in effect. */
  boolean hides(String key) {
    String path = pathOf(key);
    return set.contains(path) || removed.stream().anyMatch(path::startsWith);
  }

  /** Each segment ends in a colon, so that only a whole one matches as a prefix. */
  private static String pathOf(String key) {
    String segments = INDEX.matcher(key).replaceAll(":$1").replace('.', ':');
    int open = segments.indexOf('[');
    int close = segments.lastIndexOf(']');
    if (open < 0 || close < open) {
      return canonical(segments) + ':';
    }
    // A name in brackets is exact, so "[Ann]" does not hide "[ann]".
    return canonical(segments.substring(0, open))
        + segments.substring(open, close)
        + canonical(segments.substring(close))
        + ':';
  }

  private static String canonical(String text) {
    StringBuilder folded = new StringBuilder();
    IGNORED
        .matcher(text)
        .replaceAll("")
        .codePoints()
        .forEach(c -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
    return folded.toString();
  }

  private final class Position implements Entries {
    private final String path;

    Position(String path) {
      this.path = path;
    }

    @Override
    public Entries key(String key, int line) {
      return new Position(path + pathOf(key));
    }

    @Override
    public Entries name(String name, int line) {
      return key(name, line);
    }

    @Override
    public Entries variable(String name, int line) {
      return key(name.replace("__", ":"), line);
    }

    @Override
    public Entries item(int index, int line) {
      return key(Integer.toString(index), line);
    }

    @Override
    public void value(String text, int line) {
      set.add(path);
    }

    @Override
    public void value(String text, int line, Set<Rule> rules) {
      set.add(path);
    }

    @Override
    public void list(int line) {
      set.add(path);
    }

    @Override
    public void remove(int line) {
      if (!path.isEmpty()) {
        removed.add(path);
      }
    }

    @Override
    public Entries from(String place) {
      return this;
    }

    @Override
    public Entries secret() {
      return this;
    }

    @Override
    public Entries nextDocument() {
      return root();
    }

    @Override
    public void warn(int line, String message) {
      // The real write gives the same warning.
    }

    @Override
    public RuntimeException error(int line, String message) {
      return new IllegalArgumentException(message);
    }
  }
}
