package dev.lamina.runtime.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.spi.Entries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The last good version of one remote source. With a key, all of it is encrypted, since a value can
 * turn out to be a secret after it was saved.
 */
public final class SourceCache {
  private final StateFile file;
  private final @Nullable Path keyFile;
  private final String purpose;

  /** Names the file by a digest of the identity, which may hold credentials. */
  public SourceCache(Path stateFolder, @Nullable Path keyFile, String identity) {
    String digest = digest(identity);
    this.file = new StateFile(stateFolder, "cache-" + digest + ".json");
    this.keyFile = keyFile;
    this.purpose = "cache " + digest;
  }

  private static String digest(String identity) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(identity.getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, 12);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /**
   * Replaces the cache. A damaged one is replaced too, but not one of a later format.
   *
   * @throws IOException if it can't; when that is for want of a key, no older cache is left
   */
  public void save(List<Layer> layers, Predicate<LayerEntry> isSecret) throws IOException {
    JsonObject content = new JsonObject().with("format", StateFile.FORMAT);
    try {
      if (keyFile != null) {
        JsonObject plain = new JsonObject().with("layers", encode(layers));
        content.with("encrypted", StateKey.read(keyFile).encrypt(plain, purpose));
      } else if (holdsSecret(layers, isSecret)) {
        throw new IOException(
            "it holds a secret, so it is not cached and the app can't start without it;"
                + " set the keyFile option");
      } else {
        content.with("layers", encode(layers));
      }
    } catch (IOException e) {
      if (Files.exists(file.path())) {
        replace(file::delete);
      }
      throw e;
    }
    replace(() -> file.write(content));
  }

  private void replace(StateFile.Edit edit) throws IOException {
    file.edit(
        () -> {
          try {
            file.read();
          } catch (StateFile.Damaged e) {
            // The store has just supplied all that a cache can hold, so nothing is lost.
          }
          edit.run();
        });
  }

  private static boolean holdsSecret(List<Layer> layers, Predicate<LayerEntry> isSecret) {
    return layers.stream()
        .flatMap(layer -> layer.entries().stream())
        .anyMatch(entry -> entry.value() != null && (entry.isSecret() || isSecret.test(entry)));
  }

  private static List<JsonObject> encode(List<Layer> layers) {
    List<JsonObject> encoded = new ArrayList<>();
    for (Layer layer : layers) {
      List<JsonObject> entries = layer.entries().stream().map(SourceCache::encode).toList();
      encoded.add(new JsonObject().with("entries", entries));
    }
    return encoded;
  }

  private static JsonObject encode(LayerEntry entry) {
    JsonObject encoded = new JsonObject().with("names", entry.key().names());
    if (entry.value() != null) {
      encoded.with("value", entry.value());
    } else {
      encoded.with(entry.isList() ? "list" : "removes", true);
    }
    if (entry.isSecret()) {
      encoded.with("secret", true);
    }
    return encoded.with("source", entry.source()).with("line", entry.line());
  }

  /**
   * Writes the cached entries, with the origins that they had.
   *
   * @param origins rewrites each, since an earlier release left parts of passwords in some
   * @return false if there is no cache
   * @throws IOException if there is one that can't be used; discard what was written
   */
  public boolean load(Entries out, UnaryOperator<String> origins) throws IOException {
    JsonObject content = file.read();
    if (content == null) {
      return false;
    }
    JsonObject plain = content.has("encrypted") ? decrypt(content) : content;
    try {
      for (JsonObject layer : plain.list("layers", JsonObject.class)) {
        Entries root = out.nextDocument();
        for (JsonObject entry : layer.list("entries", JsonObject.class)) {
          decode(entry, root, origins.apply(entry.text("source")));
        }
      }
    } catch (JsonObject.Malformed e) {
      throw new StateFile.Damaged(file.path(), e);
    }
    return true;
  }

  private JsonObject decrypt(JsonObject content) throws IOException {
    if (keyFile == null) {
      throw new IOException(file.path() + " is encrypted; set the keyFile option");
    }
    try {
      return StateKey.read(keyFile).decrypt(content.text("encrypted"), purpose);
    } catch (IOException e) {
      throw new IOException(file.path() + " can't be decrypted: " + e.getMessage(), e);
    }
  }

  private static void decode(JsonObject entry, Entries root, String origin)
      throws JsonObject.Malformed {
    int line = (int) entry.number("line");
    Entries at = (entry.flag("secret") ? root.secret() : root).from(origin);
    for (String name : entry.list("names", String.class)) {
      at = at.name(name, line);
    }
    if (entry.flag("list")) {
      at.list(line);
    } else if (entry.flag("removes")) {
      at.remove(line);
    } else {
      at.value(entry.text("value"), line);
    }
  }
}
