package dev.lamina.runtime.internal.bind;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The numbers and nested messages of one Protocol Buffers message, read without its schema. */
final class ProtobufMessage {
  private final Map<Integer, Integer> numbers = new HashMap<>();
  private final Map<Integer, List<String>> nested = new HashMap<>();
  private final String bytes;
  private int position;

  private ProtobufMessage(String bytes) {
    this.bytes = bytes;
  }

  /**
   * Reads the message that follows one with a length before it. Each character is a byte.
   *
   * @throws IndexOutOfBoundsException if it is cut short
   */
  static ProtobufMessage afterDelimited(String bytes) {
    ProtobufMessage message = new ProtobufMessage(bytes);
    int length = message.readNumber();
    message.position += length;
    return message.readFields();
  }

  private ProtobufMessage readFields() {
    while (position < bytes.length()) {
      int tag = readNumber();
      switch (tag & 7) {
        case 0 -> numbers.put(tag >>> 3, readNumber());
        case 2 -> {
          int length = readNumber();
          nested
              .computeIfAbsent(tag >>> 3, field -> new ArrayList<>())
              .add(bytes.substring(position, position + length));
          position += length;
        }
        case 1 -> position += Long.BYTES;
        default -> position += Integer.BYTES;
      }
    }
    return this;
  }

  private int readNumber() {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      char next = bytes.charAt(position++);
      number |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return (int) number;
      }
    }
  }

  boolean has(int field) {
    return numbers.containsKey(field);
  }

  /** Returns a field's number, or 0 if it is absent. */
  int number(int field) {
    return numbers.getOrDefault(field, 0);
  }

  List<ProtobufMessage> messages(int field) {
    return nested.getOrDefault(field, List.of()).stream()
        .map(part -> new ProtobufMessage(part).readFields())
        .toList();
  }
}
