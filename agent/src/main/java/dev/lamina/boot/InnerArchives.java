package dev.lamina.boot;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The large libraries that a plain start does not need, each in one entry of the jar. The JVM
 * indexes all of a jar's entries before the agent runs, and their thousand classes would add
 * milliseconds to that.
 */
final class InnerArchives {
  private final ZipFile jar;

  /** By archive, its files by path. They are read again if the app has needed the memory. */
  private final Map<String, SoftReference<Map<String, byte[]>>> contents =
      new ConcurrentHashMap<>();

  InnerArchives(ZipFile jar) {
    this.jar = jar;
  }

  /** Returns a file of one of them, or null. */
  byte @Nullable [] read(String path) throws IOException {
    String archive = archiveOf(path);
    if (archive == null) {
      return null;
    }
    SoftReference<Map<String, byte[]>> known = contents.get(archive);
    Map<String, byte[]> files = known == null ? null : known.get();
    if (files == null) {
      files = unpack(archive);
      contents.put(archive, new SoftReference<>(files));
    }
    return files.get(path);
  }

  /**
   * A build that merges this class into an app, and relocates the app's own Jackson, rewrites each
   * string that starts with that package. So none here does.
   */
  private static @Nullable String archiveOf(String path) {
    String inJar = "private/" + path;
    if (inJar.startsWith("private/picocli/")) {
      return "private/picocli.zip";
    } else if (inJar.startsWith("private/org/tomlj/")) {
      return "private/tomlj.zip";
    }
    return inJar.startsWith("private/com/fasterxml/jackson/") ? "private/databind.zip" : null;
  }

  private Map<String, byte[]> unpack(String archive) throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    byte[] piece = new byte[8192];
    try (ZipInputStream in =
        new ZipInputStream(new BufferedInputStream(jar.getInputStream(jar.getEntry(archive))))) {
      for (ZipEntry entry; (entry = in.getNextEntry()) != null; ) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int count; (count = in.read(piece)) >= 0; ) {
          bytes.write(piece, 0, count);
        }
        files.put(entry.getName(), bytes.toByteArray());
      }
    }
    return files;
  }
}
