package dev.lamina.runtime.internal.check;

import dev.lamina.runtime.internal.keys.Limits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A library inside a Spring Boot jar or a WAR. Few of them are ever needed, so one is unpacked only
 * when a file of it is asked for, and into memory that the app can take back. There may be no
 * writable folder.
 */
final class NestedJar {
  /** Is given each file. It need not read it. */
  interface Visitor {
    void visit(String name, InputStream content) throws IOException;
  }

  private final ZipFile outer;
  private final ZipEntry entry;

  /** The folders that have classes, and the names of all other files. */
  private final Set<String> index = new HashSet<>();

  private SoftReference<Map<String, byte[]>> unpacked = new SoftReference<>(null);

  NestedJar(ZipFile outer, ZipEntry entry) {
    this.outer = outer;
    this.entry = entry;
  }

  String name() {
    return outer.getName() + "!/" + entry.getName();
  }

  /** Must come before any {@link #read}. */
  void scan(Visitor visitor) throws IOException {
    walk(
        (name, content) -> {
          index.add(indexed(name));
          visitor.visit(name, content);
        });
  }

  private static String indexed(String name) {
    return name.endsWith(".class") ? name.substring(0, name.lastIndexOf('/') + 1) : name;
  }

  private void walk(Visitor visitor) throws IOException {
    try (ZipInputStream in =
        new ZipInputStream(new BufferedInputStream(outer.getInputStream(entry), 1 << 16))) {
      for (ZipEntry file = in.getNextEntry(); file != null; file = in.getNextEntry()) {
        if (!file.isDirectory()) {
          visitor.visit(file.getName(), in);
        }
      }
    }
  }

  synchronized byte @Nullable [] read(String name) throws IOException {
    if (!index.contains(indexed(name))) {
      return null;
    }
    Map<String, byte[]> files = unpacked.get();
    if (files == null) {
      Map<String, byte[]> all = new HashMap<>();
      walk((file, content) -> all.put(file, content.readNBytes(Limits.FILE_BYTES)));
      files = all;
      unpacked = new SoftReference<>(all);
    }
    return files.get(name);
  }
}
