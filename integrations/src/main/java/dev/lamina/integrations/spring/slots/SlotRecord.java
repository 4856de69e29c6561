package dev.lamina.integrations.spring.slots;

import dev.lamina.runtime.internal.keys.Key;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one record of a slot: whatever it held before, and what Lamina has written. Each operation
 * compares first, so none writes over something of the app's without keeping it. The caller sees to
 * it that only one runs at a time; a look may come at any time.
 */
public final class SlotRecord {
  private static final String CHANGED_INSIDE =
      "the app has changed the object that it holds, which another would lack";

  /**
   * What the slot has held, and the text that this stood for.
   *
   * @param contents of a value that is swapped whole, and null for any other
   * @param isApps whether the app is known to have set it, so that it is not what the text gives
   */
  private record Version(Held held, Text text, @Nullable Fingerprint contents, boolean isApps) {
    Version(Held held, Text text, @Nullable Fingerprint contents) {
      this(held, text, contents, false);
    }
  }

  /**
   * All that is known of the slot. It is replaced whole.
   *
   * @param own the app's: from Spring, from its class, or from its own last write
   * @param belowOverrides the same, unless an edit has been written since
   * @param current what Lamina has written, or else {@code own}
   * @param isFaithful whether the slot has read back the very value that it was given
   */
  private record State(Version own, Version belowOverrides, Version current, boolean isFaithful) {}

  private final Slot slot;

  private volatile State state;

  /**
   * Begins with what the slot holds now.
   *
   * @param given the text from which Spring has made that
   */
  public SlotRecord(Slot slot, Text given) {
    this.slot = slot;

    Version own = new Version(slot.read(), given, null);
    this.state = new State(own, own, own, true);
  }

  /** Returns the text that the slot was last brought to. */
  public Text text() {
    return state.current.text;
  }

  /** Says whether nothing of Lamina's is in the slot, so that the record may go. */
  public boolean isUnwritten() {
    State known = state;
    return known.current == known.own;
  }

  /** Says whether the slot was left with a value that the app has set in place of Lamina's. */
  public boolean holdsAppsValue() {
    return state.current.isApps;
  }

  /** Says whether the slot still holds what Lamina has written. It runs no code of the app's. */
  public boolean isIntact() {
    return slot.peek().isSameAs(state.current.held);
  }

  /** Says whether a setter has made nothing of the value that it was given. */
  public boolean wasIgnored() {
    State known = state;
    Held before = known.belowOverrides.held;
    return !known.isFaithful
        && !known.current.text.value().equals(known.belowOverrides.text.value())
        && (before.value() != Held.UNKNOWN || !before.fields().isEmpty())
        && known.current.held.isSameAs(before);
  }

  /** Returns what the slot would hold without Lamina. It runs no code of the app's. */
  public @Nullable Object ownValue() {
    return (isIntact() ? state.own.held : slot.peek()).value();
  }

  /** Says whether {@link #restore} can bring the slot to a text. */
  public boolean remembers(Text text) {
    State known = state;
    return known.own.text.isSameAs(text) || known.belowOverrides.text.isSameAs(text);
  }

  /** Returns what {@link #restore} would put back. Null stands for the app's own text. */
  public @Nullable Object valueFor(@Nullable Text text) {
    return versionFor(text).held.value();
  }

  private Version versionFor(@Nullable Text text) {
    State known = state;
    return text == null || known.own.text.isSameAs(text) ? known.own : known.belowOverrides;
  }

  /**
   * Writes a value. If the app has written the slot meanwhile, that is what it has held before.
   *
   * @param isWhole whether the value has parts that the app may change, as a list has
   * @param expected for such a value, what it may replace: the slot is left alone otherwise
   */
  public void write(
      Text text, @Nullable Object value, boolean isWhole, @Nullable Fingerprint expected) {
    Held now = slot.read();
    State known = state;
    Version own = known.own;
    Version below = known.belowOverrides;
    boolean isOurs = !isUnwritten() && now.isSameAs(known.current.held);
    if (!isOurs) {
      Text stoodFor = known.current.text.overridden().isEmpty() ? known.current.text : below.text;
      own = new Version(now, stoodFor, null, own.isApps || !isUnwritten());
      below = own;
    } else if (known.current.text.overridden().isEmpty()) {
      below = known.current;
    }
    Fingerprint replaced = isOurs ? known.current.contents : expected;
    Fingerprint contents = isWhole ? new Fingerprint(value) : null;
    requireUnchanged(isOurs ? known.current.held : now, now, replaced);
    Held written;
    try {
      written = slot.write(now, value);
    } catch (RuntimeException | Error e) {
      noteFailure(new State(own, below, known.current, true), now, text);
      throw e;
    }
    boolean isFaithful =
        written.value() != Held.UNKNOWN && Fingerprint.areAlike(written.value(), value);
    if (isWhole && written.value() == now.value()) {
      // The setter has filled the object that it had. That can't be undone, which is reported then.
      state = new State(own, below, new Version(written, text, replaced), isFaithful);
      return;
    } else if (isWhole && !slot.onlyAssigns()) {
      contents = new Fingerprint(written.value());
    }
    state = new State(own, below, new Version(written, text, contents), isFaithful);
    takeBackIfChanged(written, now, replaced, known);
  }

  /**
   * Puts back an earlier value, unless the app has set another since, which is then its last word.
   *
   * @param text one that it {@link #remembers}, or null for the app's own
   * @param converted gives the value of that text, for a setter that keeps none as it is
   */
  public void restore(@Nullable Text text, Supplier<@Nullable Object> converted) {
    boolean unused = goBackTo(versionFor(text), converted);
  }

  private boolean goBackTo(Version earlier, Supplier<@Nullable Object> converted) {
    Held now = slot.read();
    State known = state;
    if (earlier == known.current) {
      return true;
    } else if (!now.isSameAs(known.current.held)) {
      Version apps = new Version(now, earlier.text, null, true);
      state = new State(apps, apps, apps, true);
      return false;
    }
    requireUnchanged(known.current.held, now, known.current.contents);
    try {
      slot.restore(
          now,
          known.current.held,
          earlier.held,
          () -> known.isFaithful ? earlier.held.value() : argumentFor(earlier, converted));
    } catch (RuntimeException | Error e) {
      noteFailure(known, now, known.current.text);
      throw e;
    }
    state =
        new State(
            known.own,
            earlier == known.own ? earlier : known.belowOverrides,
            earlier,
            known.isFaithful);
    takeBackIfChanged(earlier.held, now, known.current.contents, known);
    return true;
  }

  private static @Nullable Object argumentFor(
      Version earlier, Supplier<@Nullable Object> converted) {
    Object given = converted.get();
    return given != Held.ABSENT ? given : earlier.held.value();
  }

  /** Returns what takes back all that is done from now on, for a change that is then refused. */
  public Runnable checkpoint(Supplier<@Nullable Object> converted) {
    State saved = state;
    Version held = new Version(slot.read(), saved.current.text, saved.current.contents);
    return () -> {
      if (state != saved && goBackTo(held, converted)) {
        state = saved;
      }
    };
  }

  /** A setter that throws may have kept the value all the same. That is then Lamina's to undo. */
  private void noteFailure(State basis, Held before, Text text) {
    Held after = slot.read();
    if (!(slot instanceof EntrySlot) && !after.isSameAs(before)) {
      Set<Key> overridden = new HashSet<>(text.overridden());
      overridden.addAll(basis.current.text.overridden());
      state =
          new State(
              basis.own,
              basis.belowOverrides,
              new Version(after, text.unknown(overridden), null),
              basis.isFaithful);
    }
  }

  private static void requireUnchanged(Held written, Held now, @Nullable Fingerprint contents) {
    if (written.hasChangedInside()
        || (contents != null && !contents.matches(new Fingerprint(now.value())))) {
      throw new LeftAlone(CHANGED_INSIDE);
    }
  }

  /** The app may have written to an object between the comparison and the swap. */
  private void takeBackIfChanged(
      Held now, Held replaced, @Nullable Fingerprint contents, State before) {
    if (contents != null && !contents.matches(new Fingerprint(replaced.value()))) {
      slot.restore(now, now, replaced, replaced::value);
      state = before;
      throw new LeftAlone(CHANGED_INSIDE);
    }
  }

  /**
   * Returns a record for another slot that holds what Lamina has written to this one, as when the
   * app has replaced a map by a copy of it. Returns null if it holds something else.
   */
  public @Nullable SlotRecord copiedTo(Slot other) {
    if (isUnwritten() || !other.peek().isSameAs(state.current.held)) {
      return null;
    }
    SlotRecord copy = new SlotRecord(other, text());
    copy.state = state;
    return copy;
  }
}
