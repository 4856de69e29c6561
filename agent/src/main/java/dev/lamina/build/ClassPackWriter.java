package dev.lamina.build;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;

/**
 * Writes the private classes in the form that {@code ClassPack} reads. All numbers have four bytes,
 * the highest first.
 *
 * <ul>
 *   <li>The blocks are the files {@code 1}, {@code 2} and so on. For each class, a block has the
 *       length of its name, the length of its class file, the name in ASCII, and the class file.
 *   <li>The file {@code index} is a hash table. A slot has the {@link String#hashCode} of a name,
 *       the number of the block, and the offset in it. A free slot has the block 0. A name is in
 *       the slot of its hash modulo the number of slots, or in the next that was free.
 * </ul>
 */
public final class ClassPackWriter {
  /** A block is read whole, which is the only cheap way once an app's build has compressed it. */
  private static final int BLOCK_SIZE = 128 * 1024;

  /**
   * For Lamina's classes that no plain start needs, of which a framework needs one here and there.
   */
  private static final int SMALL_BLOCK_SIZE = 56 * 1024;

  private static final int SLOT_SIZE = 12;
  private static final String ENDING = ".class";

  private final Path target;
  private final ByteBuffer index;
  private final ByteArrayOutputStream block = new ByteArrayOutputStream();
  private int blockNumber = 1;

  private ClassPackWriter(Path target, int classes) {
    this.target = target;
    this.index = ByteBuffer.allocate((classes * 3 / 2 + 1) * SLOT_SIZE);
  }

  /** Takes the folder of the class files, the list of those that a start loads, and the target. */
  public static void main(String[] arguments) throws IOException {
    Map<String, byte[]> byName = classFilesIn(Path.of(arguments[0]));
    Map<String, byte[]> startFirst = new LinkedHashMap<>();
    for (String line : Files.readAllLines(Path.of(arguments[1]))) {
      String name = line.replaceAll("[()]", "");
      byte[] classFile = byName.get(name);
      if (classFile != null) {
        startFirst.put(name, classFile);
      }
    }
    Set<String> ofTheStart = Set.copyOf(startFirst.keySet());
    startFirst.putAll(byName);
    write(startFirst, ofTheStart, Path.of(arguments[2]));
  }

  private static Map<String, byte[]> classFilesIn(Path folder) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder)) {
      files = all.filter(file -> file.toString().endsWith(ENDING)).toList();
    }
    Map<String, byte[]> byName = new TreeMap<>();
    for (Path file : files) {
      String path = folder.relativize(file).toString().replace(File.separatorChar, '.');
      String name = path.substring(0, path.length() - ENDING.length());
      byName.put(name, quickerToLoad(Files.readAllBytes(file)));
    }
    return byName;
  }

  private static byte[] quickerToLoad(byte[] classFile) {
    // A writer that is given the reader would keep the whole constant pool.
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(classFile).accept(new DebugInfoRemover(new VerifierCasts(writer)), 0);
    return writer.toByteArray();
  }

  /**
   * Writes class files, by binary name and in the map's order, into a folder.
   *
   * @param ofTheStart the names of those that every start loads
   */
  public static void write(Map<String, byte[]> classFiles, Set<String> ofTheStart, Path target)
      throws IOException {
    Files.createDirectories(target);
    ClassPackWriter pack = new ClassPackWriter(target, classFiles.size());
    for (Map.Entry<String, byte[]> classFile : classFiles.entrySet()) {
      String name = classFile.getKey();
      boolean isScattered = name.startsWith("dev.lamina.") && !ofTheStart.contains(name);
      pack.add(name, classFile.getValue(), isScattered ? SMALL_BLOCK_SIZE : BLOCK_SIZE);
    }
    pack.endBlock();
    Files.write(target.resolve("index"), pack.index.array());
  }

  private void add(String name, byte[] classFile, int blockSize) throws IOException {
    if (!US_ASCII.newEncoder().canEncode(name)) {
      throw new IllegalArgumentException(name + " has more than ASCII in its name; rename it");
    }
    if (block.size() > 0 && block.size() + classFile.length > blockSize) {
      endBlock();
    }
    index.position(freeSlotFor(name));
    index.putInt(name.hashCode()).putInt(blockNumber).putInt(block.size());
    byte[] nameBytes = name.getBytes(US_ASCII);
    DataOutputStream out = new DataOutputStream(block);
    out.writeInt(nameBytes.length);
    out.writeInt(classFile.length);
    out.write(nameBytes);
    out.write(classFile);
  }

  private int freeSlotFor(String name) {
    int slot = Math.floorMod(name.hashCode(), index.capacity() / SLOT_SIZE) * SLOT_SIZE;
    while (index.getInt(slot + 4) != 0) {
      slot = (slot + SLOT_SIZE) % index.capacity();
    }
    return slot;
  }

  private void endBlock() throws IOException {
    Files.write(target.resolve(Integer.toString(blockNumber++)), block.toByteArray());
    block.reset();
  }
}
