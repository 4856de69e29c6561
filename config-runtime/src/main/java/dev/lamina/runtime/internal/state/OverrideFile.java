package dev.lamina.runtime.internal.state;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The persisted overrides. Any number of threads and processes may share them. */
public final class OverrideFile {
  private final StateFile file;
  private final @Nullable Path keyFile;

  public OverrideFile(Path stateFolder, @Nullable Path keyFile) {
    this.file = new StateFile(stateFolder, "overrides.json");
    this.keyFile = keyFile;
  }

  /** Returns the path of the file, for origins and messages. */
  public String name() {
    return file.path().toString();
  }

  /**
   * Returns the overrides, oldest first. One that can't be decrypted is left out with a warning.
   *
   * @throws IOException if the file is unreadable, damaged or of a later format
   */
  public List<SavedOverride> load(List<Fault> problems) throws IOException {
    List<SavedOverride> overrides = new ArrayList<>();
    for (JsonObject entry : entries().values()) {
      String key = entry.text("key");
      boolean secret = entry.has("encrypted");
      try {
        String value = (secret ? decrypt(entry) : entry).text("value");
        overrides.add(
            new SavedOverride(
                key, value, secret, entry.text("user"), entry.text("host"), time(entry)));
      } catch (IOException e) {
        problems.add(
            Fault.warning(
                name(),
                SafeText.brief(key),
                "the persisted secret is not used: " + e.getMessage()));
      }
    }
    return overrides;
  }

  /** Returns the keys of all overrides, also of those that can't be decrypted. */
  public Set<Key> keys() throws IOException {
    return entries().keySet();
  }

  /** Throws what {@link #update} would, as far as that shows without writing. */
  public void checkUpdate(List<SavedOverride> put) throws IOException {
    for (SavedOverride override : put) {
      JsonObject unused = encode(override);
    }
    Map<Key, JsonObject> unused = entries();
    file.checkWritable();
  }

  /** Removes and then puts, in one step that is on disk when this returns. */
  public void update(List<SavedOverride> put, List<Key> remove) throws IOException {
    List<JsonObject> added = new ArrayList<>();
    for (SavedOverride override : put) {
      added.add(encode(override));
    }
    if (added.isEmpty() && entries().isEmpty()) {
      return;
    }
    file.edit(
        () -> {
          Map<Key, JsonObject> entries = entries();
          for (Key key : remove) {
            entries.remove(key);
          }
          for (JsonObject entry : added) {
            Key key = Key.of(entry.text("key"));
            entries.remove(key);
            entries.put(key, entry);
          }
          file.write(
              new JsonObject()
                  .with("format", StateFile.FORMAT)
                  .with("overrides", List.copyOf(entries.values())));
        });
  }

  /** Returns the entries as they are stored, each checked to be whole. */
  private Map<Key, JsonObject> entries() throws IOException {
    Map<Key, JsonObject> entries = new LinkedHashMap<>();
    JsonObject content = file.read();
    if (content == null) {
      return entries;
    }
    try {
      for (JsonObject entry : content.list("overrides", JsonObject.class)) {
        entry.text(entry.has("encrypted") ? "encrypted" : "value");
        entry.text("user");
        entry.text("host");
        time(entry);
        if (entries.put(Key.of(entry.text("key")), entry) != null) {
          throw new JsonObject.Malformed("it holds one key twice");
        }
      }
    } catch (JsonObject.Malformed e) {
      throw new StateFile.Damaged(file.path(), e);
    }
    return entries;
  }

  private static Instant time(JsonObject entry) throws JsonObject.Malformed {
    try {
      return Instant.parse(entry.text("time"));
    } catch (DateTimeParseException e) {
      throw new JsonObject.Malformed("\"time\" is not a time");
    }
  }

  private JsonObject decrypt(JsonObject entry) throws IOException {
    if (keyFile == null) {
      throw new IOException("it is encrypted, and no key is given; set the keyFile option");
    }
    return StateKey.read(keyFile).decrypt(entry.text("encrypted"), purpose(entry.text("key")));
  }

  private JsonObject encode(SavedOverride override) throws IOException {
    JsonObject entry = new JsonObject().with("key", override.key());
    if (!override.secret()) {
      entry.with("value", override.value());
    } else if (keyFile != null) {
      JsonObject plain = new JsonObject().with("value", override.value());
      entry.with("encrypted", StateKey.read(keyFile).encrypt(plain, purpose(override.key())));
    } else {
      throw new IOException(
          SafeText.line(SafeText.brief(override.key()))
              + " is a secret, and "
              + name()
              + " holds secrets only encrypted; set the keyFile option");
    }
    return entry
        .with("user", override.user())
        .with("host", override.host())
        .with("time", override.time().toString());
  }

  private static String purpose(String key) {
    return "override " + key;
  }
}
