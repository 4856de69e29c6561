package dev.lamina.runtime.internal.keys;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A path in the tree. It keeps its spelling, and equals every other spelling of itself. */
public final class Key {
  /** A segment that starts a name. */
  public static final byte LEVEL = 0;

  /** A segment that follows a dot inside one name, as in {@code "a.example.com"}. */
  public static final byte DOT = 1;

  /** A segment that follows a colon inside one member name, as in {@code "amqp://broker"}. */
  public static final byte COLON = 2;

  /** The same two within brackets or quotes, where they can be nothing but part of the name. */
  public static final byte ENCLOSED_DOT = 3;

  public static final byte ENCLOSED_COLON = 4;

  public static final Key ROOT = new Key(null, "", 0, LEVEL);

  private final @Nullable Key parent;
  private final String name;
  private final int depth;
  private final int hash;
  public final int nameHash;
  public final byte joint;

  public Key(@Nullable Key parent, String name, int nameHash, byte joint) {
    this.parent = parent;
    this.name = name;
    this.nameHash = nameHash;
    this.joint = joint;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.hash = parent == null ? 0 : parent.hash * 92_821 + nameHash + 1;
  }

  /** Reads a flat key. Any text is a key, and empty text is the root. */
  public static Key of(String text) {
    return ROOT.resolve(text);
  }

  /** Returns the key that a flat key means when it is read from here. */
  public Key resolve(String text) {
    return text.isEmpty()
        ? this
        : KeyParser.append(this, text, KeyParser.hasColon(text) ? DOT : LEVEL, LEVEL);
  }

  /** Returns this key with all segments of another after it. */
  public Key append(Key relative) {
    return relative.isRoot()
        ? this
        : new Key(append(relative.parent()), relative.name, relative.nameHash, relative.joint);
  }

  public Key child(String segment, byte joint) {
    return new Key(this, segment, Names.hash(segment), joint);
  }

  /** Returns the last segment. */
  public String name() {
    return name;
  }

  /** Returns the key without its last segment. The root has none. */
  public Key parent() {
    return Objects.requireNonNull(parent);
  }

  public int depth() {
    return depth;
  }

  public boolean isRoot() {
    return depth == 0;
  }

  /** Says whether the last segment continues a dotted name. */
  public boolean continuesName() {
    return joint == DOT || joint >= ENCLOSED_DOT;
  }

  /** Says whether the last segment follows a colon inside a member's name, as in "db1:5432". */
  public boolean followsColonInName() {
    return joint == COLON;
  }

  /** Says whether the name that ends here must be written in brackets to be read back as it is. */
  public boolean isEnclosed() {
    for (Key key = this; key.depth > 0; key = key.parent()) {
      if (key.joint >= ENCLOSED_DOT || Names.isExact(key.name)) {
        return true;
      } else if (key.joint == LEVEL) {
        break;
      }
    }
    return false;
  }

  /** Returns the first so many segments. */
  public Key prefix(int segments) {
    Key key = this;
    while (key.depth > segments) {
      key = key.parent();
    }
    return key;
  }

  /** Returns what follows the first so many segments. */
  public Key without(int segments) {
    return depth <= segments
        ? ROOT
        : new Key(
            parent().without(segments), name, nameHash, depth == segments + 1 ? LEVEL : joint);
  }

  /** Says whether this key is the given one or lies below it. */
  public boolean startsWith(Key other) {
    return prefix(other.depth).equals(other);
  }

  /** Says whether this key is an item of a list, or lies below one. */
  public boolean isInItemOf(Key list) {
    return depth > list.depth && startsWith(list) && Names.index(prefix(list.depth + 1).name) >= 0;
  }

  /** Returns the segments from the root down, each as the key that ends in it. */
  public Key[] steps() {
    Key[] steps = new Key[depth];
    for (Key key = this; key.depth > 0; key = key.parent()) {
      steps[key.depth - 1] = key;
    }
    return steps;
  }

  /** Returns the member names that lead here, each with the dots and colons that it holds. */
  public List<String> names() {
    List<String> names = new ArrayList<>();
    int start = 0;
    Key[] steps = steps();
    for (int end = 1; end <= depth; end++) {
      if (end == depth || steps[end].joint == LEVEL) {
        String name = steps[end - 1].dottedBelow(start);
        names.add(steps[end - 1].isEnclosed() ? "[" + name + "]" : name);
        start = end;
      }
    }
    return names;
  }

  /** Spells what follows the first so many segments as a key. */
  public String below(int segments) {
    for (Key key = this; key.depth > segments; key = key.parent()) {
      if (Names.isExact(key.name)) {
        return String.join(":", without(segments).names());
      }
    }
    return join(segments, ':');
  }

  /** Spells what follows the first so many segments as a map key, logger or property name. */
  public String dottedBelow(int segments) {
    return join(segments, '.');
  }

  private String join(int from, char level) {
    if (depth == from + 1) {
      return Names.bare(name);
    }
    StringBuilder text = new StringBuilder();
    Key[] steps = steps();
    for (int i = from; i < depth; i++) {
      if (i > from) {
        byte joint = steps[i].joint;
        text.append(joint == LEVEL ? level : joint == DOT || joint == ENCLOSED_DOT ? '.' : ':');
      }
      text.append(Names.bare(steps[i].name));
    }
    return text.toString();
  }

  /** Returns the text that all spellings of this key share. */
  public String canonical() {
    StringBuilder text = new StringBuilder();
    for (Key step : steps()) {
      text.append(step.depth > 1 ? ":" : "").append(Names.canonical(step.name));
    }
    return text.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Key that) || that.hash != hash || that.depth != depth) {
      return false;
    }
    for (Key key = this; key.depth > 0; key = key.parent(), that = that.parent()) {
      if (!Names.same(key.name, that.name)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return below(0);
  }
}
