package dev.lamina.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.lamina.ConfigException;
import dev.lamina.jmx.export.JsonText;
import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.source.FixedSources;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.source.UserSecrets;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The file of one project's user secrets. It is written as one flat JSON object. */
final class SecretsFile {
  private final Path path;

  SecretsFile(String id, ProcessInfo process) {
    path = UserSecrets.file(id, process);
  }

  Path path() {
    return path;
  }

  Map<Key, String> read() throws IOException {
    Map<Key, String> secrets = new LinkedHashMap<>();
    List<Layer> layers = Files.exists(path) ? parse(Files.readAllBytes(path)) : List.of();
    for (Layer layer : layers) {
      for (LayerEntry entry : layer.entries()) {
        if (entry.value() != null) {
          secrets.put(entry.key(), entry.value());
        }
      }
    }
    return secrets;
  }

  /**
   * Parses as the agent does, and not with Jackson. A developer may have edited the file, and each
   * change writes it anew from what was read, so a second parser that saw other keys or values than
   * the app does would change or lose secrets.
   */
  private List<Layer> parse(byte[] json) {
    Source source = FixedSources.bytes(path.toString(), "json", json, new Formats(null, List.of()));
    Reading reading = Reading.of(source, Layer.Kind.STORE, Environments.NONE);
    if (Fault.anyError(reading.faults())) {
      throw new ConfigException(reading.faults());
    }
    return reading.layers();
  }

  /** Replaces the file in one step, since a running app watches it. */
  void write(Map<Key, String> secrets) throws IOException {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    secrets.forEach((key, value) -> object.put(key.toString(), value));
    byte[] json = (JsonText.of(object) + "\n").getBytes(UTF_8);
    // Never store what the agent would refuse, such as a key that nests too deep.
    List<Layer> unused = parse(json);
    Path folder = path.resolveSibling("");
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createDirectories(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      Files.createDirectories(folder);
    }
    // A temporary file has mode 0600 from the start.
    Path next = Files.createTempFile(folder, "secrets", ".tmp");
    try {
      Files.move(Files.write(next, json), path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(next);
    }
  }
}
