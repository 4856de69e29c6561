package dev.lamina.runtime.internal.placeholders;

import dev.lamina.runtime.internal.keys.Key;
import org.jspecify.annotations.Nullable;

/** One version of the tree, as far as placeholders need it. */
public interface Values {
  /** What the tree has at one key, which may be nothing. */
  interface Value {
    Key key();

    String place();

    /** Returns the value in effect with its placeholders expanded. */
    @Nullable String value();

    /** Returns the value in effect as it is written. */
    @Nullable String written();

    boolean isTemplate();

    /** Says whether its placeholders are written as for a shell. */
    boolean isShell();

    boolean hasChildren();

    /** Says whether it is of a file that is no {@code .env}, and that spells its key otherwise. */
    boolean isFilesKeyOtherThan(String spelling);
  }

  Value node(Key key);

  /** Returns the variable of this name, or else the system property. */
  @Nullable String ofProcess(String name);

  /** Says whether a word, such as "password", is more likely a secret's name than a default. */
  boolean namesSecret(String word);
}
