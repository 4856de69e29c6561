package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.text.Credentials;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Limits;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The latest changes of single keys: when, who, from where, old and new. */
public final class History {
  /** One key's change. Its values are masked when they are read, by all that is known by then. */
  public final class Item {
    private final Instant time = Instant.ofEpochMilli(System.currentTimeMillis());
    private final long version;
    private final String action;
    private final String who;
    private final String from;
    private final Key key;
    private final @Nullable String oldValue;
    private final @Nullable String newValue;

    /** The keys that the values were built from, which may turn out to be secret later. */
    private final Set<Key> builtFrom = new LinkedHashSet<>(0);

    private Item(Node before, Node after, Cause cause, long version) {
      this.version = version;
      Node described = after.value() != null || before.value() == null ? after : before;
      action = cause.action();
      who = cause.caller().user();
      from = who.isEmpty() ? described.place() : cause.caller().host();
      key = described.key();
      oldValue = kept(before, after);
      newValue = kept(after, before);
      builtFrom.addAll(Masking.sourcesOf(before));
      builtFrom.addAll(Masking.sourcesOf(after));
    }

    /** A key that is secret on one side of the change is treated as secret on both. */
    private static @Nullable String kept(Node node, Node otherSide) {
      String value = node.value();
      if (value == null) {
        return null;
      }
      return Masking.isSecret(otherSide, value)
          ? Credentials.MASK
          : SafeText.brief(Masking.shown(node, value));
    }

    public Instant time() {
      return time;
    }

    /** Returns the configuration's version after the change. */
    public long version() {
      return version;
    }

    /** Returns {@code reload}, {@code expire}, or the name of the override operation. */
    public String action() {
      return action;
    }

    /** Returns the user, or empty text for a reload. */
    public String who() {
      return who;
    }

    /** Returns the caller's host, or for a reload the file and line. */
    public String from() {
      return from;
    }

    public String key() {
      return key.toString();
    }

    public @Nullable String oldValue() {
      return masked(oldValue);
    }

    public @Nullable String newValue() {
      return masked(newValue);
    }

    private @Nullable String masked(@Nullable String value) {
      Snapshot now = current.get();
      if (value != null && builtFrom.stream().map(now::node).anyMatch(Masking::isDeclared)) {
        return Credentials.MASK;
      }
      return value == null ? null : Masking.shown(now.node(key), value);
    }

    /** Returns all but the time, as one line that is safe to print. */
    @Override
    public String toString() {
      return SafeText.line(
          action
              + " "
              + SafeText.brief(key())
              + ": "
              + quoted(oldValue())
              + " -> "
              + quoted(newValue())
              + (who.isEmpty() ? "" : " by " + who)
              + (from.isEmpty() ? "" : " from " + from));
    }

    private static String quoted(@Nullable String value) {
      return value == null ? "(not set)" : '"' + value + '"';
    }
  }

  private final Supplier<Snapshot> current;
  private final Log log;
  private final Deque<Item> items = new ArrayDeque<>();

  History(Supplier<Snapshot> current, Log log) {
    this.current = current;
    this.log = log;
  }

  /** Records a change, and writes the audit line of each override. */
  List<Item> record(Snapshot before, Snapshot after, Diff diff, Cause cause, long version) {
    Masking.remember(before, diff.changed());
    List<Item> added = new ArrayList<>();
    Set<Key> named = new LinkedHashSet<>(cause.keys());
    for (Key key : named) {
      Item item = new Item(before.node(key), after.node(key), cause, version);
      added.add(item);
      log.audit(item.toString());
    }
    for (Key key : diff.changed()) {
      if (added.size() >= Limits.HISTORY) {
        break;
      }
      if (!named.contains(key)) {
        added.add(new Item(before.node(key), after.node(key), cause, version));
      }
    }
    addAll(added);
    return added;
  }

  private synchronized void addAll(List<Item> added) {
    items.addAll(added);
    while (items.size() > Limits.HISTORY) {
      items.removeFirst();
    }
  }

  /** Returns the items, oldest first. */
  public synchronized List<Item> items() {
    return List.copyOf(items);
  }
}
