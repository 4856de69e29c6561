package dev.lamina.runtime.internal.readers;

import dev.lamina.runtime.internal.text.SafeText;

/**
 * What a key's value means for one of its readers.
 *
 * @param note what else is known, or empty text
 * @param followsChanges whether a change of the key would reach this reader without a restart
 */
public record Verdict(Kind kind, String reader, String note, boolean followsChanges) {
  /** The four verdicts. Scripts depend on their words. */
  public enum Kind {
    APPLIED("applied"),
    NEXT_READ("next read"),
    NEEDS_RESTART("needs restart"),
    UNREAD("unread");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  public static Verdict applied(String reader, String note) {
    return new Verdict(Kind.APPLIED, reader, note, true);
  }

  public static Verdict nextRead(String reader, String note) {
    return new Verdict(Kind.NEXT_READ, reader, note, true);
  }

  public static Verdict needsRestart(String reader, String note) {
    return new Verdict(Kind.NEEDS_RESTART, reader, note, false);
  }

  public static Verdict unread(String why, String note) {
    return new Verdict(Kind.UNREAD, why, note, false);
  }

  /**
   * Takes this as the verdict on a value that is not in effect yet, and returns what it will be. A
   * reader that follows changes and does not hold that value will take it.
   */
  public Verdict onceInEffect(boolean isOverride) {
    return followsChanges && (kind == Kind.NEEDS_RESTART || (kind == Kind.UNREAD && isOverride))
        ? applied(reader, "")
        : this;
  }

  /** Says whether the reader has the value, or gets it the next time that it asks. */
  public boolean takesValue() {
    return kind == Kind.APPLIED || kind == Kind.NEXT_READ;
  }

  public Verdict withNote(String more) {
    return more.isEmpty()
        ? this
        : new Verdict(kind, reader, note.isEmpty() ? more : note + "; " + more, followsChanges);
  }

  @Override
  public String toString() {
    String words = kind.toString();
    return SafeText.line(
        words
            + " ".repeat(15 - words.length())
            + reader
            + (note.isEmpty() ? "" : " (" + note + ")"));
  }
}
