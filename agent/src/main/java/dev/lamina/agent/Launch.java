package dev.lamina.agent;

import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** Where the launcher was told that this JVM's classes are. */
final class Launch {
  private Launch() {}

  /** Returns the jars and folders of the class path, then those of the module path. */
  static List<String> classPath() {
    List<String> entries = paths("java.class.path");
    for (String entry : paths("jdk.module.path")) {
      File[] modules =
          new File(entry, "module-info.class").exists() ? null : new File(entry).listFiles();
      entries.add(entry);
      for (File module : modules == null ? new File[0] : modules) {
        entries.add(module.getPath());
      }
    }
    return entries;
  }

  /** Leaves out empty entries, which from Java 25 on would list the working directory. */
  private static List<String> paths(String property) {
    List<String> entries = split(System.getProperty(property, ""), File.pathSeparatorChar);
    entries.removeAll(List.of(""));
    return entries;
  }

  static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int end; (end = text.indexOf(separator, start)) >= 0; start = end + 1) {
      parts.add(text.substring(start, end));
    }
    parts.add(text.substring(start));
    return parts;
  }
}
