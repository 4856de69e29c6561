package dev.lamina.runtime.internal.format;

import java.io.Reader;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Hands text to SnakeYAML Engine in pieces that grow with the current token. Engine copies all of
 * that token on each refill, at four bytes a character, so with pieces of one size a long value
 * takes quadratic time, and with the whole file at once every large file takes far more memory.
 */
final class YamlFeed extends Reader {
  private static final int SMALL = 1024;

  /** Past this, one copy of all the rest takes less heap than the last two doublings would. */
  private static final int HUGE = 1 << 20;

  private final String text;
  private @Nullable StreamReader consumer;
  private int at;
  private int codePoints;

  private YamlFeed(String text) {
    this.text = text;
  }

  /** Returns the size of buffer that the pieces of this text need. */
  static int bufferSize(String text) {
    int longestLine = SMALL;
    for (int start = 0, end; start < text.length(); start = end + 1) {
      end = Lines.end(text, start);
      longestLine = Math.max(longestLine, end - start);
    }
    return longestLine > HUGE ? text.length() : longestLine;
  }

  static StreamReader open(String text, LoadSettings settings) {
    YamlFeed feed = new YamlFeed(text);
    feed.consumer = new StreamReader(settings, feed);
    return feed.consumer;
  }

  @Override
  public int read(char[] buffer, int offset, int length) {
    if (at == text.length()) {
      return -1;
    }
    int pending = consumer == null ? 0 : codePoints - consumer.getIndex();
    int piece = pending > HUGE ? length : Math.min(length, Math.max(SMALL, pending));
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
