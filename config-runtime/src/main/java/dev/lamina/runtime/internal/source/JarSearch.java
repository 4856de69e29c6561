package dev.lamina.runtime.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/** One search for a file and its variants, in one jar after another. */
final class JarSearch {
  private static final String[] ROOTS = {"", "BOOT-INF/classes/", "WEB-INF/classes/"};
  private static final String BOOT_HEADER = "Start-Class";
  private static final String REFERENCES_HEADER = "Class-Path";

  private final String folder;
  private final Variants variants;
  private final String[] likelyNames;
  private final Map<String, byte[]> found;

  /** Takes the map that gets each variant's content, unless it has that name already. */
  JarSearch(String folder, Variants variants, Map<String, byte[]> found) {
    this.folder = folder;
    this.variants = variants;
    this.likelyNames = variants.likelyNames().toArray(new String[0]);
    this.found = found;
  }

  /** Returns the entries that the jar's manifest adds to the class path. */
  List<File> search(File file) throws IOException {
    try (ZipFile jar = new ZipFile(file)) {
      Attributes headers = mayHaveHeaders(jar) ? headersOf(file) : new Attributes(0);
      boolean isBoot = headers.getValue(BOOT_HEADER) != null;
      for (int root = 0; root < (isBoot ? ROOTS.length : 1); root++) {
        searchRoot(jar, ROOTS[root] + folder);
      }
      if (isBoot && found.isEmpty() && !variants.areDefaults()) {
        searchNestedJars(jar);
      }
      String references = headers.getValue(REFERENCES_HEADER);
      return references == null ? new ArrayList<>() : filesOf(references, file);
    } catch (ZipException notAJar) {
      // The JVM skips such an entry too.
      return new ArrayList<>();
    }
  }

  /** Parsing the manifest of every library would be most of the search, and few have either. */
  private static boolean mayHaveHeaders(ZipFile jar) throws IOException {
    ZipEntry entry = jar.getEntry(JarFile.MANIFEST_NAME);
    if (entry == null) {
      // The JVM also takes a manifest whose name is in another case.
      return true;
    }
    String text;
    try (InputStream in = jar.getInputStream(entry)) {
      text = new String(in.readNBytes(Math.max(0, (int) entry.getSize())), ISO_8859_1);
    }
    for (int end = text.indexOf(':'); end >= 0; end = text.indexOf(':', end + 1)) {
      if (endsAt(text, end, BOOT_HEADER) || endsAt(text, end, REFERENCES_HEADER)) {
        return true;
      }
    }
    return false;
  }

  private static boolean endsAt(String text, int end, String header) {
    // A header starts a line, which rules out the many colons in values at little cost.
    int start = end - header.length();
    return (start == 0 || (start > 0 && text.charAt(start - 1) < ' '))
        && text.regionMatches(true, start, header, 0, header.length());
  }

  private static Attributes headersOf(File file) throws IOException {
    try (JarFile jar = new JarFile(file, false)) {
      Manifest manifest = jar.getManifest();
      return manifest == null ? new Attributes(0) : manifest.getMainAttributes();
    }
  }

  private void searchRoot(ZipFile jar, String prefix) throws IOException {
    boolean any = false;
    for (String name : likelyNames) {
      // Nearly every prefix is empty, and the same string keeps its hash from jar to jar.
      any |= jar.getEntry(prefix.isEmpty() ? name : prefix + name) != null;
    }
    // Only a jar that has one of the files is worth listing, for the unlikely spellings.
    for (Enumeration<? extends ZipEntry> all = jar.entries(); any && all.hasMoreElements(); ) {
      ZipEntry entry = all.nextElement();
      String name = nameIn(prefix, entry);
      if (!name.isEmpty()) {
        try (InputStream in = jar.getInputStream(entry)) {
          found.put(name, FileSource.readLimited(in));
        }
      }
    }
  }

  private void searchNestedJars(ZipFile jar) throws IOException {
    for (Enumeration<? extends ZipEntry> all = jar.entries(); all.hasMoreElements(); ) {
      ZipEntry library = all.nextElement();
      if (library.getName().contains("-INF/lib/") && library.getName().endsWith(".jar")) {
        try (ZipInputStream in = new ZipInputStream(jar.getInputStream(library))) {
          for (ZipEntry entry; (entry = in.getNextEntry()) != null; ) {
            String name = nameIn(folder, entry);
            if (!name.isEmpty()) {
              found.put(name, FileSource.readLimited(in));
            }
          }
        }
      }
    }
  }

  /** Returns the file name of an entry that is wanted and not yet found, or empty text. */
  private String nameIn(String prefix, ZipEntry entry) {
    String path = entry.getName();
    if (!path.startsWith(prefix) || path.indexOf('/', prefix.length()) >= 0) {
      return "";
    }
    String name = path.substring(prefix.length());
    return variants.order(name) == null || found.containsKey(name) ? "" : name;
  }

  private static List<File> filesOf(String references, File jar) {
    List<File> files = new ArrayList<>();
    for (String reference : references.trim().split(" ", -1)) {
      try {
        File file = new File(jar.toURI().resolve(URI.create(reference)));
        if (!reference.isEmpty() && !files.contains(file)) {
          files.add(file);
        }
      } catch (IllegalArgumentException notAFile) {
        // The JVM skips such a reference too.
      }
    }
    return files;
  }
}
