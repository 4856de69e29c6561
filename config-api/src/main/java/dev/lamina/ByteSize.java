package dev.lamina;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;

/** A number of bytes, written as {@code 512B}, {@code 10MB} (powers of 1000) or {@code 1GiB}. */
public final class ByteSize implements Comparable<ByteSize>, Serializable {
  private static final long serialVersionUID = 1L;
  private static final List<String> UNITS =
      List.of("B", "kB", "KiB", "MB", "MiB", "GB", "GiB", "TB", "TiB", "PB", "PiB");

  /** The size. */
  private final long bytes;

  private ByteSize(long bytes) {
    this.bytes = bytes;
  }

  /** Returns the size of so many bytes, which must not be negative. */
  public static ByteSize ofBytes(long bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("a size can't be negative");
    }
    return new ByteSize(bytes);
  }

  /**
   * Reads a number and a unit, in any case. A bare number is bytes, and Kubernetes' {@code 512Mi}
   * is {@code 512MiB}.
   *
   * @throws IllegalArgumentException if the text is no whole number of bytes that fits a long
   */
  public static ByteSize parse(String text) {
    String size = text.strip();
    int end = 0;
    while (end < size.length() && "0123456789.".indexOf(size.charAt(end)) >= 0) {
      end++;
    }
    String unit = end == size.length() ? "B" : size.substring(end).strip();
    if (unit.endsWith("i") || unit.endsWith("I")) {
      unit += "B";
    }
    for (int i = 0; i < UNITS.size() && end < 40; i++) {
      if (UNITS.get(i).equalsIgnoreCase(unit)) {
        return multiply(size.substring(0, end), factor(i));
      }
    }
    throw new IllegalArgumentException("write a number and a unit, such as 512B, 10MB or 1GiB");
  }

  private static ByteSize multiply(String number, long factor) {
    try {
      return new ByteSize(
          new BigDecimal(number).multiply(BigDecimal.valueOf(factor)).longValueExact());
    } catch (NumberFormatException | ArithmeticException e) {
      throw new IllegalArgumentException("write a whole number of bytes below 8192PiB");
    }
  }

  private static long factor(int unit) {
    long factor = 1;
    for (int power = 0; power < (unit + 1) / 2; power++) {
      factor *= unit % 2 == 0 ? 1024 : 1000;
    }
    return factor;
  }

  /** Returns the number of bytes. */
  public long bytes() {
    return bytes;
  }

  @Override
  public int compareTo(ByteSize other) {
    return Long.compare(bytes, other.bytes);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ByteSize size && size.bytes == bytes;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(bytes);
  }

  /** Returns the size in the largest unit that keeps it exact. */
  @Override
  public String toString() {
    int unit = bytes == 0 ? 0 : UNITS.size() - 1;
    while (bytes % factor(unit) != 0) {
      unit--;
    }
    return bytes / factor(unit) + UNITS.get(unit);
  }
}
