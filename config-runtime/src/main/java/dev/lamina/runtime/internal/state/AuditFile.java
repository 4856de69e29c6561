package dev.lamina.runtime.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.lamina.runtime.internal.json.JsonObject;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * The audit file: a JSON object on each line, each with a format and a number. Any number of
 * processes may share it. When it is full, it takes the place of the one older file.
 */
public final class AuditFile {
  static final int FULL_BYTES = 4 << 20;

  /** Holds the last line several times over, unless its key is huge. */
  private static final int TAIL_BYTES = 8 << 10;

  /** Takes one line. */
  public interface LineReader {
    void accept(JsonObject line) throws JsonObject.Malformed;
  }

  private final StateFile file;
  private final Path older;

  public AuditFile(Path stateFolder) {
    file = new StateFile(stateFolder, "audit.jsonl");
    older = stateFolder.resolve("audit.1.jsonl");
  }

  public Path path() {
    return file.path();
  }

  public boolean exists() {
    return Files.exists(path()) || Files.exists(older);
  }

  /** Returns the start of a line. */
  public static JsonObject newLine(long number) {
    return new JsonObject().with("format", StateFile.FORMAT).with("number", number);
  }

  /** Appends all the lines or none. They are made from the last number that the file has. */
  public void append(LongFunction<Stream<JsonObject>> lines) throws IOException {
    file.edit(
        () -> {
          try {
            long last = lastNumberIn(path());
            last = last > 0 ? last : lastNumberIn(older);
            if (path().toFile().length() >= FULL_BYTES) {
              Files.move(path(), older, StandardCopyOption.ATOMIC_MOVE);
            }
            write(lines.apply(last).iterator());
          } catch (IOException e) {
            throw file.failure("written", e);
          }
        });
  }

  private void write(Iterator<JsonObject> lines) throws IOException {
    try (FileChannel out =
        FileChannel.open(path(), Set.of(CREATE, READ, WRITE), file.mode("rw-------"))) {
      long size = out.size();
      try {
        ByteBuffer lastByte = ByteBuffer.allocate(1);
        boolean isTorn = size > 0 && out.read(lastByte, size - 1) == 1 && lastByte.get(0) != '\n';
        OutputStream text = new BufferedOutputStream(Channels.newOutputStream(out.position(size)));
        if (isTorn) {
          text.write('\n');
        }
        while (lines.hasNext()) {
          text.write(lines.next().compact());
        }
        text.flush();
        out.force(false);
      } catch (IOException e) {
        // The lines will be tried again, and must not stand there twice.
        out.truncate(size);
        throw e;
      }
    }
  }

  /** Returns the highest number near the end, or 0. */
  private static long lastNumberIn(Path path) throws IOException {
    long size = Files.isRegularFile(path) ? Files.size(path) : 0;
    AtomicLong highest = new AtomicLong();
    for (long tail = TAIL_BYTES, read = 0;
        highest.get() == 0 && read < size;
        read = tail, tail *= 16) {
      int unused =
          read(
              path,
              Math.max(0, size - tail),
              line -> highest.accumulateAndGet(line.number("number"), Math::max));
    }
    return highest.get();
  }

  /** Passes on each line, oldest first. Returns how many are torn, or of a later format. */
  public int read(LineReader reader) throws IOException {
    LineReader ofThisFormat =
        line -> {
          if (line.number("format") != StateFile.FORMAT) {
            throw new JsonObject.Malformed("it has another format");
          }
          reader.accept(line);
        };
    try {
      return read(older, 0, ofThisFormat) + read(path(), 0, ofThisFormat);
    } catch (IOException e) {
      throw file.failure("read", e);
    }
  }

  private static int read(Path path, long from, LineReader reader) throws IOException {
    if (Files.notExists(path)) {
      return 0;
    } else if (!Files.isRegularFile(path)) {
      throw new FileSystemException(path.toString(), null, "it is no plain file");
    }
    int skipped = 0;
    try (InputStream bytes = Files.newInputStream(path);
        BufferedReader lines = new BufferedReader(new InputStreamReader(bytes, UTF_8))) {
      bytes.skipNBytes(from);
      for (String line; (line = lines.readLine()) != null; ) {
        try {
          if (!line.isBlank()) {
            reader.accept(JsonObject.parse(line.getBytes(UTF_8)));
          }
        } catch (JsonObject.Malformed e) {
          skipped++;
        }
      }
    }
    return skipped;
  }
}
