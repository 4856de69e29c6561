package dev.lamina.runtime.internal.format;

import java.util.Locale;
import java.util.stream.IntStream;
import org.tomlj.TomlPosition;
import org.tomlj.TomlValue;

/**
 * Gives the text of TOML's numbers and dates. TomlJ has converted them, which makes {@code 12.5} of
 * {@code 12.50}, so they are read from the file again. Only what is TOML's own notation changes,
 * since it would not bind.
 */
final class TomlScalars {
  /** TomlJ counts columns in code points. */
  private final int[] text;

  private final int[] lineStarts;

  TomlScalars(String file) {
    text = file.codePoints().toArray();
    lineStarts =
        IntStream.range(0, text.length).filter(i -> i == 0 || text[i - 1] == '\n').toArray();
  }

  String text(TomlValue value) {
    if (value.isString() || value.isBoolean()) {
      return value.get().toString();
    }
    String written = writtenAt(value.position());
    if (value.isLong()) {
      boolean hasRadix = written.length() > 2 && Character.isLetter(written.charAt(1));
      return hasRadix ? Long.toString(value.getLong()) : written.replace("_", "");
    }
    if (value.isDouble()) {
      double number = value.getDouble();
      return Double.isFinite(number) ? written.replace("_", "") : Double.toString(number);
    }
    return written.toUpperCase(Locale.ROOT).replace(' ', 'T');
  }

  private String writtenAt(TomlPosition position) {
    int start = lineStarts[position.line() - 1] + position.column() - 1;
    int end = start;
    while (end < text.length && ",]}\n".indexOf(text[end]) < 0) {
      end++;
    }
    return new String(text, start, end - start).strip();
  }
}
