package dev.lamina.runtime.internal.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The files in and below a key-per-file folder, as they were at one moment. */
final class FolderContent {
  private static final String SNAPSHOT_LINK = "..data";
  private static final long MOST_BYTES = 64 << 20;

  /** Links can lead to the same folders in exponentially many ways, with no loop. */
  private static final int MOST_FOLDERS = 10_000;

  /**
   * One file.
   *
   * @param path below the folder, with slashes
   * @param depth how many subfolders deep it lies
   * @param bytes null if it lies in a subfolder and may not be read
   */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed on, never compared.
  record Item(String path, int depth, byte @Nullable [] bytes) {}

  private final List<Item> files = new ArrayList<>();
  private final List<String> subfolders = new ArrayList<>();
  private long bytesRead;

  private FolderContent() {}

  static FolderContent of(Path folder) throws IOException {
    FolderContent content = new FolderContent();
    content.addConsistently(folder, "", List.of());
    return content;
  }

  List<Item> files() {
    return files;
  }

  /** Returns their paths below the folder. */
  List<String> subfolders() {
    return subfolders;
  }

  /**
   * Kubernetes swaps all files of a volume at once, by moving one link. Reading must not straddle
   * that, and a subfolder may be a volume of its own.
   *
   * @param parents the real paths of the folders through which this one was reached
   */
  private void addConsistently(Path folder, String prefix, List<Path> parents) throws IOException {
    int filesBefore = files.size();
    int subfoldersBefore = subfolders.size();
    long bytesBefore = bytesRead;
    for (int attempt = 0; attempt < 10; attempt++) {
      Path version = currentVersion(folder);
      try {
        List<Path> way = new ArrayList<>(parents);
        way.add(version);
        add(entries(folder, version), prefix, way);
        if (version.equals(currentVersion(folder))) {
          return;
        }
      } catch (NoSuchFileException gone) {
        if (!Files.exists(folder)) {
          throw gone;
        }
      } catch (NotDirectoryException e) {
        throw new IOException("is not a folder; name one, or leave out the prefix", e);
      }
      files.subList(filesBefore, files.size()).clear();
      subfolders.subList(subfoldersBefore, subfolders.size()).clear();
      bytesRead = bytesBefore;
    }
    throw new IOException("kept changing while it was read; it will be read again");
  }

  private static Path currentVersion(Path folder) throws IOException {
    Path link = folder.resolve(SNAPSHOT_LINK);
    try {
      return Files.isDirectory(link) ? link.toRealPath() : folder.toRealPath();
    } catch (NoSuchFileException swapped) {
      return folder;
    }
  }

  /** A name that the volume's version has is read from there, and not again through its link. */
  private static Map<String, Path> entries(Path folder, Path version) throws IOException {
    Map<String, Path> entries = new TreeMap<>();
    for (Path listed : version.equals(folder) ? List.of(folder) : List.of(version, folder)) {
      try (DirectoryStream<Path> listing = Files.newDirectoryStream(listed)) {
        for (Path entry : listing) {
          String name = entry.getFileName().toString();
          if (!name.startsWith(".") && !name.startsWith("ignore.")) {
            entries.putIfAbsent(name, entry);
          }
        }
      }
    }
    return entries;
  }

  private void add(Map<String, Path> entries, String prefix, List<Path> way) throws IOException {
    for (Map.Entry<String, Path> entry : entries.entrySet()) {
      if (Files.isRegularFile(entry.getValue())) {
        addFile(entry.getValue(), prefix + entry.getKey(), way.size() - 1);
      } else if (Files.isDirectory(entry.getValue())) {
        addSubfolder(entry.getValue(), prefix + entry.getKey(), way);
      }
    }
  }

  private void addFile(Path file, String path, int depth) throws IOException {
    try (InputStream in = FileSource.open(file)) {
      byte[] bytes = FileSource.readLimited(in);
      files.add(new Item(path, depth, bytes));
      bytesRead += bytes.length;
    } catch (AccessDeniedException denied) {
      // A subfolder may be another user's mount, such as a service account's.
      if (depth == 0) {
        throw denied;
      }
      files.add(new Item(path, depth, null));
    }
    if (bytesRead > MOST_BYTES) {
      throw new IOException("holds more than the limit of 64 MiB; is it the right folder?");
    }
  }

  private void addSubfolder(Path folder, String path, List<Path> way) throws IOException {
    try {
      Path real = folder.toRealPath();
      for (Path parent : way) {
        if (parent.startsWith(real)) {
          return;
        }
      }
      if (subfolders.size() == MOST_FOLDERS) {
        throw new IOException(
            "holds more than the limit of 10,000 folders; is it the right folder?");
      }
      subfolders.add(path);
      addConsistently(real, path + "/", way);
    } catch (AccessDeniedException skipped) {
      // A volume's lost+found is such a folder.
    }
  }
}
