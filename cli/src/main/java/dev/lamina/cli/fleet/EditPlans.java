package dev.lamina.cli.fleet;

import dev.lamina.jmx.fleet.FleetCommand;
import dev.lamina.jmx.fleet.FleetEdit;
import dev.lamina.jmx.fleet.SharedOverride;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a command writes to the fleet's overrides. A refusal is an {@link
 * IllegalArgumentException}.
 */
public final class EditPlans {
  /** By default, etcd takes 128 writes in one transaction. */
  private static final int MOST_KEYS = 100;

  /** Each member reads them all, again and again. */
  private static final int MOST_CHARACTERS = 1 << 19;

  /** An edit, and the overrides that it was made for. */
  public record Plan(FleetEdit edit, StoredOverrides basis, List<String> notes) {
    /**
     * Says whether there is nothing to write, as for an {@code unset} of a key without an override.
     */
    public boolean isEmpty() {
      return edit.written().isEmpty()
          && edit.keys().stream().allMatch(key -> basis.revisionOf(key) == Etcd.NONE);
    }

    /** Returns what the answer must say beside the members' own notes. */
    public List<String> notesToTell() {
      return isEmpty() ? List.of("The fleet had no override of it.") : notes;
    }
  }

  private final Fleet fleet;
  private final ChangeRequest request;
  private final StoredOverrides now;

  /** Reads the overrides as they are now. */
  public EditPlans(Fleet fleet, ChangeRequest request) throws IOException {
    this.fleet = fleet;
    this.request = request;
    this.now = fleet.overrides(Etcd.NONE);
  }

  /** An override's time starts with each call. */
  public Plan setOrUnset() {
    if (request.action() == ChangeRequest.Action.UNSET) {
      return plan(command(1, 0), List.of(), List.of(requireKey(request.subject())), List.of());
    }
    Duration duration = request.duration();
    if (duration != null
        && (duration.isNegative() || duration.isZero() || duration.toDays() > 3650)) {
      throw new IllegalArgumentException("the duration is out of range; give one such as 10m");
    } else if (request.values().size() > MOST_KEYS) {
      throw new IllegalArgumentException(
          "a fleet takes " + MOST_KEYS + " keys in one change; use a file or a store");
    }
    FleetCommand command = command(request.values().size(), 0);
    Instant end = duration == null ? null : command.time().plus(duration);
    List<SharedOverride> written = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (ChangeRequest.Value one : request.values()) {
      SharedOverride replaced = now.inEffect(Key.of(requireKey(one.key())));
      written.add(
          new SharedOverride(
                  one.key().strip(), one.value(), fleet.who(), command.time(), end, command, null)
              .writtenBy(command, replaced));
      if (end != null
          && replaced != null
          && (replaced.end() == null || replaced.end().isAfter(end))) {
        notes.add(
            "This replaces a longer override of "
                + SafeText.brief(replaced.key())
                + ", which returns only by an undo.");
      }
    }
    if (now.characters() + ReportJson.write(written).length() > MOST_CHARACTERS) {
      throw new IllegalArgumentException(
          "the fleet's overrides would pass the limit of 512 KiB; unset some, or use a file or a store");
    }
    return plan(command, written, List.of(), notes);
  }

  private static String requireKey(String text) {
    if (text.isBlank()) {
      throw new IllegalArgumentException("the key is empty; give one such as db:pool:maxSize");
    }
    return text.strip();
  }

  /** Returns the newest change of which an override is left, or 0. */
  public long newestChange() {
    return now.all().stream().mapToLong(StoredOverrides.Stored::revision).max().orElse(0);
  }

  public Plan undo(long number) throws IOException {
    if (number == 0) {
      throw new IllegalArgumentException("the fleet has no change to undo");
    }
    Map<Key, @Nullable SharedOverride> earlier = earlierOverrides(number);
    List<String> notes = new ArrayList<>();
    List<SharedOverride> returning = new ArrayList<>();
    List<String> removed = new ArrayList<>();
    earlier.forEach(
        (key, override) -> {
          if (override != null && !override.hasEnded()) {
            returning.add(override);
            return;
          } else if (override != null) {
            notes.add(
                "The earlier override of "
                    + SafeText.brief(key.toString())
                    + " is past its end, and does not return.");
          }
          Stream.ofNullable(now.inEffect(key)).forEach(own -> removed.add(own.key()));
        });
    if (returning.isEmpty() && removed.isEmpty()) {
      throw new IllegalArgumentException(
          "change "
              + number
              + " has nothing left in effect to undo; `lamina history --fleet` gives the numbers");
    }
    FleetCommand command = command(returning.size() + removed.size(), number);
    return plan(
        command,
        returning.stream()
            .map(one -> one.writtenBy(command, now.inEffect(Key.of(one.key()))))
            .toList(),
        removed,
        notes);
  }

  /**
   * Returns what each key of a change had before it. An override knows its predecessor. One that
   * was removed has left nothing behind, and is found in etcd's own history.
   */
  private Map<Key, @Nullable SharedOverride> earlierOverrides(long number) throws IOException {
    Map<Key, @Nullable SharedOverride> earlier = new LinkedHashMap<>();
    List<SharedOverride> left = now.writtenAt(number);
    if (!left.isEmpty() && left.size() == left.get(0).change().keyCount()) {
      left.forEach(one -> earlier.put(Key.of(one.key()), one.predecessor()));
      return earlier;
    }
    StoredOverrides after = at(number, number);
    for (SharedOverride one : after.writtenAt(number)) {
      Key key = Key.of(one.key());
      requireUntouched(
          number,
          key,
          now.revisionOf(key) == number || (one.hasEnded() && now.inEffect(key) == null));
      earlier.put(key, one.predecessor());
    }
    for (StoredOverrides.Stored one : at(Math.max(1, number - 1), number).all()) {
      Key key = Key.of(one.override().key());
      if (after.revisionOf(key) == Etcd.NONE) {
        requireUntouched(number, key, now.inEffect(key) == null);
        earlier.put(key, one.override());
      }
    }
    return earlier;
  }

  private StoredOverrides at(long revision, long number) throws IOException {
    try {
      return fleet.overrides(revision);
    } catch (Etcd.Gone e) {
      throw new IllegalArgumentException(
          number > now.revision()
              ? "the fleet has no change " + number + "; `lamina history --fleet` gives the numbers"
              : "change "
                  + number
                  + " can't be undone: etcd has compacted its history since; set the value that you want");
    }
  }

  private static void requireUntouched(long number, Key key, boolean isUntouched) {
    if (!isUntouched) {
      throw new IllegalArgumentException(
          "change "
              + number
              + " can't be undone: "
              + SafeText.brief(key.toString())
              + " has been changed again since; set the value that you want");
    }
  }

  private FleetCommand command(int keyCount, long undoes) {
    return new FleetCommand(
        request.action(),
        fleet.who(),
        request.reason(),
        request.duration(),
        Instant.ofEpochMilli(System.currentTimeMillis()),
        keyCount,
        undoes);
  }

  private Plan plan(
      FleetCommand command,
      List<SharedOverride> written,
      List<String> removed,
      List<String> notes) {
    return new Plan(new FleetEdit(command, written, removed, request.mustApply()), now, notes);
  }
}
