package dev.lamina.jmx.fleet;

import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.secrets.SecretNames;
import java.util.List;

/** The keys that a command is about to send values for. */
public record KeysToSet(List<Entry> keys) {
  /** A trivial value, such as true, is no secret by its key's name alone. */
  public record Entry(String key, boolean hasTrivialValue) {}

  public static final String IS_SECRET =
      "is or holds a secret, which must not go into etcd; keep it in a secret store, such as a secrets: folder or Key Vault";

  public static KeysToSet of(ChangeRequest request) {
    return new KeysToSet(
        request.values().stream()
            .map(one -> new Entry(one.key(), SecretNames.isTrivial(one.value())))
            .toList());
  }
}
