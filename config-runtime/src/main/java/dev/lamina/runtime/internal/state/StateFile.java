package dev.lamina.runtime.internal.state;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.lamina.runtime.internal.json.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One versioned JSON file in the state folder. Readers need no lock, since writers rename. */
final class StateFile {
  static final int FORMAT = 1;

  private static final int LOCK_SECONDS = 10;

  /** What is done to the file while no other thread or process may write it. */
  interface Edit {
    void run() throws IOException;
  }

  private final Path folder;
  private final Path file;
  private final String name;

  StateFile(Path folder, String name) {
    this.folder = folder;
    this.file = folder.resolve(name);
    this.name = name;
  }

  Path path() {
    return file;
  }

  /** Returns the content, or null if there is no file. */
  @Nullable JsonObject read() throws IOException {
    try {
      JsonObject content = JsonObject.parse(Files.readAllBytes(file));
      if (content.number("format") < FORMAT) {
        throw new JsonObject.Malformed("it names no format");
      }
      if (content.number("format") == FORMAT) {
        return content;
      }
      throw new LaterFormat(file, content.number("format"));
    } catch (NoSuchFileException e) {
      return null;
    } catch (JsonObject.Malformed e) {
      throw new Damaged(file, e);
    } catch (LaterFormat e) {
      throw e;
    } catch (IOException e) {
      throw failure("read", e);
    }
  }

  /** Throws if the folder, or the nearest one above it that exists, can't be written to. */
  void checkWritable() throws IOException {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing)) {
      throw failure("written", new FileAlreadyExistsException(existing.toString()));
    } else if (!Files.isWritable(existing)) {
      throw failure("written", new AccessDeniedException(existing.toString()));
    }
  }

  /** Runs an edit under the file's lock, and creates the folder if need be. */
  void edit(Edit edit) throws IOException {
    Path lock;
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder, mode("rwx------"));
        sync(folder.toAbsolutePath().getParent());
      }
      lock = folder.toRealPath().resolve(name + ".lock");
    } catch (IOException e) {
      throw failure("written", e);
    }
    // A file lock belongs to the process, and closing any channel on the file drops it. So threads
    // take turns first, on a monitor that even a second copy of these classes shares.
    synchronized (("lamina:" + lock).intern()) {
      FileChannel locked = acquire(lock);
      try (locked) {
        edit.run();
      }
    }
  }

  private FileChannel acquire(Path lock) throws IOException {
    FileChannel channel = null;
    try {
      channel = FileChannel.open(lock, Set.of(CREATE, WRITE), mode("rw-------"));
      long start = System.nanoTime();
      while (System.nanoTime() - start < TimeUnit.SECONDS.toNanos(LOCK_SECONDS)) {
        if (channel.tryLock() != null) {
          return channel;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
      }
    } catch (IOException e) {
      if (channel != null) {
        channel.close();
      }
      throw failure("locked", e);
    }
    channel.close();
    throw new IOException(
        file + " has been locked by another process for " + LOCK_SECONDS + "s; try again");
  }

  /** Replaces the file in one step that survives a power cut. Call it within {@link #edit}. */
  void write(JsonObject content) throws IOException {
    Path next = folder.resolve(name + ".tmp");
    try {
      Files.deleteIfExists(next);
      try (FileChannel out = FileChannel.open(next, Set.of(CREATE_NEW, WRITE), mode("rw-------"))) {
        ByteBuffer bytes = ByteBuffer.wrap(content.indented());
        while (bytes.hasRemaining()) {
          out.write(bytes);
        }
        out.force(true);
      }
      Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure("written", e);
    }
    sync(folder);
  }

  /** Call it within {@link #edit}. */
  void delete() throws IOException {
    try {
      Files.deleteIfExists(folder.resolve(name + ".tmp"));
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw failure("deleted", e);
    }
    sync(folder);
  }

  private static void sync(@Nullable Path directory) {
    if (directory != null) {
      try (FileChannel channel = FileChannel.open(directory, READ)) {
        channel.force(true);
      } catch (IOException e) {
        // Windows and some network file systems can't sync a folder. The rename is done by now.
      }
    }
  }

  FileAttribute<?>[] mode(String permissions) {
    return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }

  IOException failure(String verb, IOException e) {
    String remedy = "check the state folder, its rights and its free space";
    return new IOException(file + " can't be " + verb + " (" + cause(e) + "); " + remedy, e);
  }

  static String cause(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason;
  }

  /** Says that the file is not what any version writes. */
  static final class Damaged extends IOException {
    private static final long serialVersionUID = 1L;

    Damaged(Path file, JsonObject.Malformed cause) {
      super(file + " is damaged (" + cause.getMessage() + "); repair it, or move it away");
    }
  }

  private static final class LaterFormat extends IOException {
    private static final long serialVersionUID = 1L;

    LaterFormat(Path file, long format) {
      super(
          file
              + " has format "
              + format
              + ", from a later version of Lamina; upgrade Lamina, or move the file away");
    }
  }
}
