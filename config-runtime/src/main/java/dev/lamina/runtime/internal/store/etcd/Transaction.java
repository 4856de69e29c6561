package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import java.util.ArrayList;
import java.util.List;

/** Puts and deletions that happen all at once, and only if some keys are as they were read. */
public final class Transaction {
  private final List<JsonObject> conditions = new ArrayList<>();
  private final List<JsonObject> writes = new ArrayList<>();
  private final String witness;

  /**
   * Starts one with a put of a key that is new. If the answer is lost and the transaction is sent
   * again, that key tells that it has been written, and prevents a second time.
   */
  public Transaction(String newKey, String value, long lease) {
    this.witness = newKey;
    requireRevision(newKey, Etcd.NONE);
    put(newKey, value, lease);
  }

  /** Demands the revision of a key's last put, or with {@link Etcd#NONE} that it is absent. */
  public void requireRevision(String key, long revision) {
    conditions.add(compare(Etcd.keyOf(key), "EQUAL", revision));
  }

  public void requireNoPutAfter(Etcd.Range range, long revision) {
    conditions.add(compare(range.toJson(), "LESS", revision + 1));
  }

  private static JsonObject compare(JsonObject keys, String result, long revision) {
    return keys.with("target", "MOD").with("result", result).with("mod_revision", "" + revision);
  }

  public void put(String key, String value, long lease) {
    writes.add(new JsonObject().with("request_put", Etcd.putOf(key, value, lease)));
  }

  public void delete(String key) {
    writes.add(new JsonObject().with("request_delete_range", Etcd.keyOf(key)));
  }

  JsonObject toJson() {
    return new JsonObject()
        .with("compare", conditions)
        .with("success", writes)
        .with("failure", List.of(new JsonObject().with("request_range", Etcd.keyOf(witness))));
  }
}
