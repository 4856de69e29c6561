package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import java.io.Reader;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Hands text to SnakeYAML Engine in pieces that grow with the current token. Engine copies all of
 * that token on each refill, at four bytes a character, so with pieces of one size a long value
 * takes quadratic time, and with the whole file at once every large file takes far more memory.
 */
final class YamlInput extends Reader {
  private static final int SMALL = 1024;

  private static final int LARGE = 1 << 20;

  /** One token of 16 MiB would take most of a 256 MB heap from the host. */
  private static final int LONGEST_TOKEN = 4 << 20;

  private final String text;
  private final Entries root;
  private @Nullable StreamReader consumer;
  private int at;
  private int codePoints;

  private YamlInput(String text, Entries root) {
    this.text = text;
    this.root = root;
  }

  /** Returns the size of buffer that the pieces of this text need. */
  static int bufferSize(String text) {
    int longestLine = SMALL;
    for (int start = 0, end; start < text.length(); start = end + 1) {
      end = Lines.end(text, start);
      longestLine = Math.max(longestLine, end - start);
    }
    return Math.min(longestLine, LARGE);
  }

  static StreamReader open(String text, LoadSettings settings, Entries root) {
    YamlInput input = new YamlInput(text, root);
    input.consumer = new StreamReader(settings, input);
    return input.consumer;
  }

  @Override
  public int read(char[] buffer, int offset, int length) {
    if (at == text.length()) {
      return -1;
    }
    int pending = consumer == null ? 0 : codePoints - consumer.getIndex();
    if (pending > LONGEST_TOKEN) {
      throw root.error(
          Lines.numberAt(text, at),
          "one word or line of text is longer than the limit of 4 MiB; keep bulk data elsewhere");
    }
    int piece = Math.min(length, Math.max(SMALL, pending));
    int count = Math.min(piece, text.length() - at);
    text.getChars(at, at + count, buffer, offset);
    for (int end = at + count; at < end; at++) {
      codePoints += Character.isLowSurrogate(text.charAt(at)) ? 0 : 1;
    }
    return count;
  }

  @Override
  public void close() {}
}
