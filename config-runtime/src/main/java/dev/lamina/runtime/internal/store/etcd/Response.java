package dev.lamina.runtime.internal.store.etcd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One HTTP/1.1 response, read whole or line by line, and never more than is safe to hold. */
final class Response {

  private static final int LONGEST_LINE = 16_384;
  private static final int MOST_HEADERS = 200;

  private final InputStream in;
  private final int largest;
  private final int status;
  private boolean isChunked;
  private boolean staysOpen;

  /** The bytes left in the body or its current chunk, or -1 if it ends with the connection. */
  private long left = -1;

  private boolean isInChunk;
  private boolean hasEnded;

  /** Reads the status and the headers. */
  Response(InputStream in, int largest) throws IOException {
    this.largest = largest;
    this.in = in;
    String first = line();
    if (!first.matches("HTTP/1\\.[01] [2-5]\\d\\d( .*)?")) {
      throw notHttp();
    }
    status = Integer.parseInt(first.substring(9, 12));
    staysOpen = first.startsWith("HTTP/1.1");
    readHeaders();
    left = isChunked ? 0 : left;
    staysOpen &= left >= 0;
  }

  private void readHeaders() throws IOException {
    int count = 0;
    for (String line = line(); !line.isEmpty(); line = line()) {
      String[] header = line.toLowerCase(Locale.ROOT).split(":", 2);
      if (header.length < 2 || ++count > MOST_HEADERS) {
        throw notHttp();
      } else if (isInChunk) {
        // This is a trailer, with which etcd 3.4 ends each error.
        continue;
      }
      switch (header[0]) {
        case "content-length" -> left = size(header[1], 10);
        case "transfer-encoding" -> isChunked = header[1].contains("chunked");
        case "connection" -> staysOpen &= !header[1].contains("close");
        default -> {}
      }
    }
  }

  int status() {
    return status;
  }

  /** Says whether the connection can take another request. */
  boolean leavesConnectionUsable() {
    return hasEnded && staysOpen;
  }

  byte[] body() throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    byte[] piece = new byte[8192];
    for (int count; (count = read(piece)) >= 0; ) {
      append(body, piece, count);
    }
    return body.toByteArray();
  }

  /** Returns the next line of a stream, which need not end with a chunk, or null at its end. */
  byte @Nullable [] nextLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    byte[] one = new byte[1];
    while (read(one) >= 0) {
      if (one[0] == '\n') {
        return line.toByteArray();
      }
      append(line, one, 1);
    }
    return line.size() == 0 ? null : line.toByteArray();
  }

  private void append(ByteArrayOutputStream to, byte[] bytes, int count) throws Refusal {
    if (to.size() + count > largest) {
      throw Refusal.tooLarge(largest / 2);
    }
    to.write(bytes, 0, count);
  }

  private int read(byte[] into) throws IOException {
    if (left == 0 && !hasEnded) {
      nextChunk();
    }
    if (hasEnded) {
      return -1;
    }
    int count = in.read(into, 0, left < 0 ? into.length : (int) Math.min(left, into.length));
    if (count < 0 && left >= 0) {
      throw closed();
    }
    hasEnded = count < 0;
    left -= left < 0 ? 0 : count;
    return count;
  }

  private void nextChunk() throws IOException {
    if (isChunked) {
      if (isInChunk && !line().isEmpty()) {
        throw notHttp();
      }
      isInChunk = true;
      left = size(line().split(";", 2)[0], 16);
      if (left == 0) {
        readHeaders();
      }
    }
    hasEnded = left == 0;
  }

  private static long size(String text, int radix) throws IOException {
    String digits = text.strip();
    if (!digits.matches(radix == 16 ? "\\p{XDigit}{1,15}" : "\\d{1,15}")) {
      throw notHttp();
    }
    return Long.parseLong(digits, radix);
  }

  private String line() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next; (next = in.read()) != '\n'; ) {
      if (next < 0) {
        throw closed();
      } else if (line.size() == LONGEST_LINE) {
        throw notHttp();
      }
      line.write(next);
    }
    return line.toString(ISO_8859_1).strip();
  }

  private static IOException closed() {
    return new EOFException("the connection was closed before the answer was complete");
  }

  private static IOException notHttp() {
    return new IOException("the answer is not HTTP, so this is not etcd or it needs etcds://");
  }
}
