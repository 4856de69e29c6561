package dev.lamina.runtime.internal.source;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Looks into the jars and folders of a class path. The system class loader can't see into a Spring
 * Boot jar, can't list, and searches every JDK module for each name that it is asked for.
 */
final class ClassPathResources extends Resources {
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
    JarSearch jars = null;
    for (int i = 0; i < entries.size(); i++) {
      File entry = entries.get(i);
      if (entry.isFile()) {
        jars = jars == null ? new JarSearch(folder, variants, found) : jars;
        List<File> referenced = jars.search(entry);
        referenced.removeAll(entries);
        entries.addAll(i + 1, referenced);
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
}
