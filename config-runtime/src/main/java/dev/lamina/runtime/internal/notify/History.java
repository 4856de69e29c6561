package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The latest changes of single keys: when, who, from where, old and new. */
public final class History {
  /**
   * One key's change.
   *
   * @param version the configuration's version after the change
   * @param action {@code reload}, {@code expire}, or the name of the override operation
   * @param who the user, or empty text for a reload
   * @param from the caller's host, or for a reload the file and line
   * @param builtFrom the keys that the values were built from, which may turn out to be secret
   */
  public record Item(
      Instant time,
      long version,
      String action,
      String who,
      String from,
      Key key,
      @Nullable String oldValue,
      @Nullable String newValue,
      Set<Key> builtFrom) {

    private static Item of(Node before, Node after, Cause cause, long version) {
      Node described = after.value() != null || before.value() == null ? after : before;
      String who = cause.caller().user();
      Set<Key> builtFrom = new HashSet<>(Masking.sourcesOf(before));
      builtFrom.addAll(Masking.sourcesOf(after));
      return new Item(
          Instant.ofEpochMilli(System.currentTimeMillis()),
          version,
          cause.action(),
          who,
          who.isEmpty() ? described.place() : cause.caller().host(),
          described.key(),
          kept(before, after),
          kept(after, before),
          builtFrom);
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

    /**
     * Masks also what another tree knows to be secret. That should be the operators' tree of now: a
     * later {@code @Secret} or the app's own files may make a key secret.
     */
    public Item maskedBy(Snapshot tree) {
      String old = masked(oldValue, tree);
      return new Item(
          time, version, action, who, from, key, old, masked(newValue, tree), builtFrom);
    }

    private @Nullable String masked(@Nullable String value, Snapshot tree) {
      if (value == null) {
        return null;
      }
      return builtFrom.stream().anyMatch(part -> Masking.isSecretBeyondName(tree.node(part), value))
          ? Credentials.MASK
          : Masking.shown(tree.node(key), value);
    }

    /** Returns all but the time, as one line that is safe to print. */
    @Override
    public String toString() {
      return SafeText.line(
          action
              + " "
              + SafeText.brief(key.toString())
              + ": "
              + quoted(oldValue)
              + " -> "
              + quoted(newValue)
              + (who.isEmpty() ? "" : " by " + who)
              + (from.isEmpty() ? "" : " from " + from));
    }

    private static String quoted(@Nullable String value) {
      return value == null ? "(not set)" : '"' + value + '"';
    }
  }

  private final Log log;
  private final Deque<Item> items = new ArrayDeque<>();

  History(Log log) {
    this.log = log;
  }

  /** Records a change, and writes the audit line of each override. */
  List<Item> record(Snapshot before, Snapshot after, Diff diff, Cause cause, long version) {
    Masking.remember(before, diff.changed());
    List<Item> added = new ArrayList<>();
    Set<Key> named = new LinkedHashSet<>(cause.keys());
    for (Key key : named) {
      Item item = Item.of(before.node(key), after.node(key), cause, version);
      added.add(item);
      log.audit(item.maskedBy(after).toString());
    }
    for (Key key : diff.changed()) {
      if (added.size() >= Limits.HISTORY) {
        break;
      }
      if (!named.contains(key)) {
        added.add(Item.of(before.node(key), after.node(key), cause, version));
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

  /** Returns the items, oldest first, each {@linkplain Item#maskedBy masked by a tree}. */
  public List<Item> items(Snapshot tree) {
    return items().stream().map(item -> item.maskedBy(tree)).toList();
  }

  private synchronized List<Item> items() {
    return List.copyOf(items);
  }
}
