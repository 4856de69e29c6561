package dev.lamina.boot;

import java.io.DataInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Reads the private classes, which lie in a few large entries of the jar. Before the agent runs,
 * the JVM indexes every entry of its jar, and each that is then read costs several system calls.
 * With an entry for each class, the two would be about a seventh of the agent's start.
 *
 * <p>{@code ClassPackWriter} describes the format.
 */
final class ClassPack {
  private static final String FOLDER = "private/classes/";
  private static final int SLOT_SIZE = 12;

  private final ZipFile jar;
  private final byte[] index;

  /** Classes that load together lie together. A block is read again if it is needed later. */
  private final Map<Integer, WeakReference<byte[]>> blocks = new ConcurrentHashMap<>();

  /**
   * Reads the index.
   *
   * @throws FileNotFoundException if the jar has none
   */
  ClassPack(ZipFile jar) throws IOException {
    this.jar = jar;
    this.index = contentOf(FOLDER + "index");
  }

  /** Returns the class file for a binary name, or null if the class is not one of these. */
  @Nullable ByteBuffer classFile(String name) throws IOException {
    int hash = name.hashCode();
    int slot = Math.floorMod(hash, index.length / SLOT_SIZE) * SLOT_SIZE;
    for (int number; (number = intAt(index, slot + 4)) > 0; ) {
      if (intAt(index, slot) == hash) {
        ByteBuffer classFile = classFileAt(block(number), intAt(index, slot + 8), name);
        if (classFile != null) {
          return classFile;
        }
      }
      slot = (slot + SLOT_SIZE) % index.length;
    }
    return null;
  }

  /** Returns null if the class there has another name with the same hash. */
  @SuppressWarnings("deprecation") // Names are ASCII, and a decoder would be slower.
  private static @Nullable ByteBuffer classFileAt(byte[] block, int offset, String name) {
    int nameLength = intAt(block, offset);
    int start = offset + 8 + nameLength;
    return name.equals(new String(block, 0, offset + 8, nameLength))
        ? ByteBuffer.wrap(block, start, intAt(block, offset + 4))
        : null;
  }

  private byte[] block(int number) throws IOException {
    WeakReference<byte[]> known = blocks.get(number);
    byte[] block = known == null ? null : known.get();
    if (block == null) {
      block = contentOf(FOLDER + number);
      blocks.put(number, new WeakReference<>(block));
    }
    return block;
  }

  private byte[] contentOf(String path) throws IOException {
    ZipEntry entry = jar.getEntry(path);
    if (entry == null) {
      throw new FileNotFoundException(path + " in " + jar.getName());
    }
    byte[] bytes = new byte[(int) entry.getSize()];
    try (DataInputStream in = new DataInputStream(jar.getInputStream(entry))) {
      in.readFully(bytes);
    }
    return bytes;
  }

  private static int intAt(byte[] bytes, int at) {
    return bytes[at] << 24
        | (bytes[at + 1] & 0xff) << 16
        | (bytes[at + 2] & 0xff) << 8
        | (bytes[at + 3] & 0xff);
  }
}
