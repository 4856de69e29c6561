package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the history as it is kept: masked by what was known when it was made.
 *
 * @param builtFrom the keys that the values were built from, which may turn out to be secret
 */
public record KeyChange(Key key, HistoryEntry entry, Set<Key> builtFrom) {
  /** What the keys of one change have in common. */
  record Header(Cause cause, Instant time, long version, int keys) {}

  static KeyChange of(
      Header header,
      Node before,
      Node after,
      boolean isDerived,
      HistoryEntry.@Nullable Persisted persisted) {
    Node described = after.value() != null || before.value() == null ? after : before;
    Cause cause = header.cause;
    Set<Key> builtFrom = new HashSet<>(Masking.sourcesOf(before));
    builtFrom.addAll(Masking.sourcesOf(after));
    HistoryEntry entry =
        new HistoryEntry(
            0,
            header.time,
            header.version,
            cause.action(),
            cause.caller().user(),
            cause.caller().user().isEmpty() ? described.place() : cause.caller().host(),
            described.key().toString(),
            before.value(),
            after.value(),
            cause.reason(),
            cause.duration(),
            cause.note(),
            ProcessHandle.current().pid(),
            header.keys,
            isDerived,
            persisted);
    // A key that is secret on one side of the change is treated as secret on both.
    return new KeyChange(
        described.key(),
        entry.with(
            0,
            header.time,
            value -> SafeText.brief(Masking.shown(before, Masking.shown(after, value))),
            words -> SafeText.brief(Masking.scrub(after.snapshot().root(), words))),
        builtFrom);
  }

  /**
   * The value that was offered is not kept: it may be a secret that was typed in the wrong place.
   */
  static KeyChange ofRefusal(Header header, Node node, String place, String why) {
    Cause cause = header.cause;
    String reason =
        cause.reason().isEmpty()
            ? ""
            : SafeText.brief(Masking.scrub(node.snapshot().root(), cause.reason()));
    // A key is refused if it is too long or too deep, and must not be kept whole then.
    Key key = node.key().toString().length() > Limits.OVERRIDE_BYTES / 64 ? Key.ROOT : node.key();
    return new KeyChange(
        key,
        new HistoryEntry(
            0,
            header.time,
            header.version,
            HistoryEntry.REFUSED,
            cause.caller().user(),
            place,
            key.toString(),
            null,
            null,
            reason,
            cause.duration(),
            SafeText.brief(why),
            ProcessHandle.current().pid(),
            header.keys,
            false,
            null),
        Set.of());
  }

  /**
   * Masks also what another tree knows to be secret. That should be the operators' tree of now: a
   * later {@code @Secret} or the app's own files may make a key secret.
   */
  public HistoryEntry maskedBy(Snapshot tree) {
    return maskedBy(tree, entry.number());
  }

  HistoryEntry maskedBy(Snapshot tree, long number) {
    Node node = tree.node(key);
    return entry.with(
        number,
        entry.time(),
        value ->
            builtFrom.stream().anyMatch(part -> Masking.isSecretBeyondName(tree.node(part), value))
                ? Credentials.MASK
                : Masking.shown(node, value),
        // A refusal quotes the value that was offered, which no tree has.
        words ->
            Masking.scrub(
                tree.root(),
                Masking.isSecret(node) ? words.replaceFirst("(?s)\".*", Credentials.MASK) : words));
  }
}
