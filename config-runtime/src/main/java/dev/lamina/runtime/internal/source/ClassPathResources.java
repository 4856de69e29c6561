package dev.lamina.runtime.internal.source;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/**
 * Looks into the jars and folders of a class path. The system class loader can't see into a Spring
 * Boot jar, can't list, and searches every JDK module for each name that it is asked for.
 */
final class ClassPathResources extends Resources {
  private static final String[] ROOTS = {"", "BOOT-INF/classes/", "WEB-INF/classes/"};

  private final List<String> classPath;
  private final File workingFolder;

  ClassPathResources(List<String> classPath, File workingFolder) {
    this.classPath = classPath;
    this.workingFolder = workingFolder;
  }

  @Override
  Map<String, byte[]> find(String folder, Variants variants) throws IOException {
    Map<String, byte[]> found = new TreeMap<>();
    List<File> entries = new ArrayList<>();
    for (String entry : classPath) {
      entries.add(new File(entry).getAbsoluteFile());
    }
    for (int i = 0; i < entries.size(); i++) {
      File entry = entries.get(i);
      if (entry.isFile()) {
        searchJar(entry, folder, variants, found, entries, i);
      } else {
        searchFolder(new File(entry, folder), variants, found);
      }
    }
    return found;
  }

  private void searchFolder(File folder, Variants variants, Map<String, byte[]> found)
      throws IOException {
    String[] names = folder.list();
    for (String name : names == null ? new String[0] : names) {
      if (variants.order(name) != null
          && !found.containsKey(name)
          && !(variants.areDefaults() && isWorkingFolder(folder))) {
        try (InputStream in = FileSource.open(new File(folder, name).toPath())) {
          found.put(name, FileSource.readLimited(in));
        }
      }
    }
  }

  /** A copy that is never reloaded would keep a key alive after it is removed from the file. */
  private boolean isWorkingFolder(File folder) throws IOException {
    return folder.getCanonicalFile().equals(workingFolder.getCanonicalFile());
  }

  private static void searchJar(
      File file,
      String folder,
      Variants variants,
      Map<String, byte[]> found,
      List<File> entries,
      int position)
      throws IOException {
    try (JarFile jar = new JarFile(file, false)) {
      Manifest manifest = jar.getManifest();
      boolean isBoot =
          manifest != null && manifest.getMainAttributes().getValue("Start-Class") != null;
      for (int root = 0; root < (isBoot ? ROOTS.length : 1); root++) {
        searchRoot(jar, ROOTS[root] + folder, variants, found);
      }
      if (isBoot && found.isEmpty() && !variants.areDefaults()) {
        searchNestedJars(jar, folder, variants, found);
      }
      String more = manifest == null ? null : manifest.getMainAttributes().getValue("Class-Path");
      if (more != null) {
        addReferenced(file, more, entries, position + 1);
      }
    } catch (ZipException notAJar) {
      // The JVM skips such an entry too.
    }
  }

  private static void searchRoot(
      JarFile jar, String prefix, Variants variants, Map<String, byte[]> found) throws IOException {
    boolean any = false;
    for (String name : variants.likelyNames()) {
      any |= jar.getEntry(prefix + name) != null;
    }
    // Only a jar that has one of the files is worth listing, for the unlikely spellings.
    for (Enumeration<? extends ZipEntry> all = jar.entries(); any && all.hasMoreElements(); ) {
      ZipEntry entry = all.nextElement();
      String name = nameIn(prefix, entry, variants, found);
      if (!name.isEmpty()) {
        try (InputStream in = jar.getInputStream(entry)) {
          found.put(name, FileSource.readLimited(in));
        }
      }
    }
  }

  private static void searchNestedJars(
      JarFile jar, String folder, Variants variants, Map<String, byte[]> found) throws IOException {
    for (Enumeration<? extends ZipEntry> all = jar.entries(); all.hasMoreElements(); ) {
      ZipEntry library = all.nextElement();
      if (library.getName().contains("-INF/lib/") && library.getName().endsWith(".jar")) {
        try (ZipInputStream in = new ZipInputStream(jar.getInputStream(library))) {
          for (ZipEntry entry; (entry = in.getNextEntry()) != null; ) {
            String name = nameIn(folder, entry, variants, found);
            if (!name.isEmpty()) {
              found.put(name, FileSource.readLimited(in));
            }
          }
        }
      }
    }
  }

  /** Returns the file name of an entry that is wanted and not yet found, or empty text. */
  private static String nameIn(
      String prefix, ZipEntry entry, Variants variants, Map<String, byte[]> found) {
    String path = entry.getName();
    if (!path.startsWith(prefix) || path.indexOf('/', prefix.length()) >= 0) {
      return "";
    }
    String name = path.substring(prefix.length());
    return variants.order(name) == null || found.containsKey(name) ? "" : name;
  }

  private static void addReferenced(File jar, String references, List<File> entries, int position) {
    for (String reference : references.trim().split(" ", -1)) {
      try {
        File file = new File(jar.toURI().resolve(URI.create(reference)));
        if (!reference.isEmpty() && !entries.contains(file)) {
          entries.add(position++, file);
        }
      } catch (IllegalArgumentException notAFile) {
        // The JVM skips such a reference too.
      }
    }
  }
}
