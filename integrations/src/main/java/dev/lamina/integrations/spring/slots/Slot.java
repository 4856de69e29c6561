package dev.lamina.integrations.spring.slots;

import dev.lamina.runtime.internal.readers.Verdict;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A place in the app that holds one value, and that Lamina can write and put back. Two slots are
 * equal if they are the same member of the very same object.
 */
public abstract class Slot {
  /** The object that has the slot. */
  public final Object owner;

  private final Object member;

  Slot(Object owner, Object member) {
    this.owner = owner;
    this.member = member;
  }

  /** Returns what it holds. It may call a getter. */
  abstract Held read();

  /** The same for a look, which runs none of the app's code, and so may not find out. */
  public Held peek() {
    return read();
  }

  /** Throws {@link ValueRefused} for a value that is known to be wrong before it is written. */
  public void check(@Nullable Object value) {}

  /**
   * Writes a value in place of what was just read, and returns what this write has made it hold.
   *
   * @throws LeftAlone if it has not been touched
   */
  abstract Held write(Held now, @Nullable Object value);

  /**
   * Puts back what it has held earlier.
   *
   * @param written what the last write has made it hold
   * @param argument gives the value for a setter that does not keep what it is given as it is
   */
  void restore(Held now, Held written, Held earlier, Supplier<@Nullable Object> argument) {
    Held unused = write(now, earlier.value());
  }

  /** Returns why a write could not be undone, or null if it can. */
  public @Nullable String whyNotUndone() {
    return null;
  }

  /** Says whether an undo would do nothing if the slot has had no value before, or an empty one. */
  public boolean maySkipEmptyValue() {
    return false;
  }

  /** Says whether a value is held as it is given, so that the two can be compared. */
  public boolean keepsValues() {
    return true;
  }

  /** Says whether a write does nothing to the value itself, such as converting its items. */
  boolean onlyAssigns() {
    return true;
  }

  /**
   * Writes a value to a copy of the owner, and runs no code of the app's. Says whether it could.
   */
  public boolean tryOn(Object copy, @Nullable Object value) {
    return false;
  }

  /** Returns the fields in which the app's code finds the value. */
  public List<Field> fields() {
    return List.of();
  }

  /** Returns the setter through which it is written. */
  public @Nullable Method setter() {
    return null;
  }

  /** Returns the verdict of a slot whose reader is known without a search of the class files. */
  public @Nullable Verdict verdict(String name) {
    return null;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Slot slot && slot.owner == owner && slot.member.equals(member);
  }

  @Override
  public final int hashCode() {
    return System.identityHashCode(owner) * 31 + member.hashCode();
  }
}
