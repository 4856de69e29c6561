package dev.lamina.runtime.internal.store.etcd;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.store.Backoff;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A client for etcd's keys, leases, transactions and watches. Any thread may use it. */
public final class Etcd implements AutoCloseable {
  /** Stands for no lease, and for the present revision. */
  public static final long NONE = 0;

  private static final int PAGE = 500;

  /**
   * A key, or in a watch what has happened to one.
   *
   * @param revision that of its last put, or of its deletion
   */
  public record Entry(String key, String value, long revision, boolean isDeleted) {}

  /** The keys from a start up to, but without, an end. */
  public record Range(String start, String end) {
    /** The prefix must end in a character of ASCII. */
    public static Range below(String prefix) {
      int last = prefix.length() - 1;
      return new Range(prefix, prefix.substring(0, last) + (char) (prefix.charAt(last) + 1));
    }

    JsonObject toJson() {
      return new JsonObject().with("key", encode(start)).with("range_end", encode(end));
    }
  }

  /** The keys of a range as they were at one revision. */
  public record Contents(List<Entry> entries, long revision) {}

  /** What a call needs is no longer there: a lease has ended, or a revision has been compacted. */
  public static final class Gone extends IOException {
    private static final long serialVersionUID = 1L;

    Gone(String message) {
      super(message);
    }
  }

  /** An open watch. */
  public static final class Events implements AutoCloseable {
    private final Transport.Exchange stream;

    private Events(Transport.Exchange stream) {
      this.stream = stream;
    }

    /** Makes the watch end after a time. */
    public void limitTo(Duration time) {
      stream.connection.limitTo(time);
    }

    /**
     * Waits for the next events, which are those of whole revisions. Returns null when the time is
     * over.
     */
    public @Nullable List<Entry> next() throws IOException {
      try {
        JsonObject result = Gateway.nextResult(stream);
        List<Entry> events = new ArrayList<>();
        for (JsonObject event : objects(result, "events")) {
          events.add(entryOf(event.object("kv"), event.text("type", "").equals("DELETE")));
        }
        return events;
      } catch (SocketTimeoutException e) {
        return null;
      }
    }

    /** May be called from any thread, and ends a {@link #next} that waits. */
    @Override
    public void close() {
      stream.close();
    }
  }

  private final EtcdLocation location;
  private final Gateway gateway;
  private final Duration patience;

  /**
   * Connects to nothing yet.
   *
   * @param largestAnswer in bytes
   * @param patience how long a call is repeated while no member serves it, as during an election
   * @throws IllegalArgumentException if the location or a setting is not valid
   */
  public Etcd(String location, SourceContext context, int largestAnswer, Duration patience) {
    this.patience = patience;
    this.location = EtcdLocation.parse(location);
    this.gateway = new Gateway(this.location, context, largestAnswer);
  }

  /** Returns why a text is no location, or null. It never quotes it. */
  public static @Nullable String complaintOn(String location) {
    if (!location.regionMatches(true, 0, "etcd:", 0, 5)
        && !location.regionMatches(true, 0, "etcds:", 0, 6)) {
      return "is no etcd location; write it like etcd://host1:2379,host2:2379/lamina/shop/";
    }
    try {
      EtcdLocation unused = EtcdLocation.parse(location);
      return null;
    } catch (IllegalArgumentException e) {
      return e.getMessage();
    }
  }

  /** Says whether etcd has answered a call that failed, so that it has surely done nothing. */
  public static boolean isRefusal(IOException failure) {
    return !(failure instanceof Members.Unavailable);
  }

  /** Returns the location without its login. */
  public String name() {
    return location.name();
  }

  public String prefix() {
    return location.prefix();
  }

  public Contents read(Range range, long revision) throws IOException {
    List<Entry> entries = new ArrayList<>();
    String from = range.start;
    while (true) {
      JsonObject page =
          call(
              "/v3/kv/range",
              new Range(from, range.end)
                  .toJson()
                  .with("limit", PAGE)
                  .with("revision", "" + revision));
      revision = revision == NONE ? revisionOf(page) : revision;
      for (JsonObject pair : objects(page, "kvs")) {
        entries.add(entryOf(pair, false));
      }
      String next = entries.isEmpty() ? from : entries.get(entries.size() - 1).key + "\0";
      // A key that is not UTF-8 may not read back as itself.
      if (!page.flag("more") || next.equals(from)) {
        return new Contents(entries, revision);
      }
      from = next;
    }
  }

  /** Returns the revision of the put. */
  public long put(String key, String value, long lease) throws IOException {
    return revisionOf(call("/v3/kv/put", putOf(key, value, lease)));
  }

  static JsonObject putOf(String key, String value, long lease) {
    return keyOf(key).with("value", encode(value)).with("lease", "" + lease);
  }

  static JsonObject keyOf(String key) {
    return new JsonObject().with("key", encode(key));
  }

  public void delete(String key) throws IOException {
    JsonObject unused = call("/v3/kv/deleterange", keyOf(key));
  }

  /** Returns a new lease, which lasts at least so long. */
  public long grant(Duration time) throws IOException {
    return call(
            "/v3/lease/grant", new JsonObject().with("TTL", "" + time.plusMillis(999).toSeconds()))
        .number("ID");
  }

  /** Returns false if the lease has ended. */
  public boolean renew(long lease) throws IOException {
    return call("/v3/lease/keepalive", leaseOf(lease)).number("TTL") > 0;
  }

  public boolean isAlive(long lease) throws IOException {
    return call("/v3/lease/timetolive", leaseOf(lease)).number("TTL") > 0;
  }

  /** Ends a lease, and so deletes its keys. */
  public void revoke(long lease) throws IOException {
    try {
      JsonObject unused = call("/v3/lease/revoke", leaseOf(lease));
    } catch (Gone ended) {
      // That is what was wanted.
    }
  }

  private static JsonObject leaseOf(long lease) {
    return new JsonObject().with("ID", "" + lease);
  }

  /**
   * Returns the revision at which it has been written, or {@link #NONE} if its conditions don't
   * hold.
   */
  public long commit(Transaction transaction) throws IOException {
    JsonObject answer = call("/v3/kv/txn", transaction.toJson());
    if (answer.flag("succeeded")) {
      return revisionOf(answer);
    }
    List<JsonObject> witnesses =
        objects(answer.list("responses", JsonObject.class).get(0).object("response_range"), "kvs");
    return witnesses.isEmpty() ? NONE : witnesses.get(0).number("mod_revision");
  }

  /** Watches from a revision on, or with {@link #NONE} from now. */
  public Events watch(Range range, long revision) throws IOException {
    return new Events(
        patiently(() -> gateway.watch(range.toJson().with("start_revision", "" + revision))));
  }

  private JsonObject call(String path, JsonObject request) throws IOException {
    return patiently(() -> gateway.call(path, request));
  }

  private interface Call<T> {
    T make() throws IOException;
  }

  private <T> T patiently(Call<T> call) throws IOException {
    long start = System.nanoTime();
    for (Backoff backoff = new Backoff();
        ;
        LockSupport.parkNanos(backoff.next().dividedBy(4).toNanos())) {
      try {
        return call.make();
      } catch (Members.Unavailable e) {
        if (System.nanoTime() - start >= patience.toNanos()) {
          throw e;
        }
      } catch (Refusal e) {
        if (e.isAboutWhatIsGone()) {
          throw new Gone(String.valueOf(e.getMessage()));
        }
        throw e.isForbidden()
            ? new IOException(
                "etcd denies its user the right; give that one of the roles in the manual's page on fleets")
            : e;
      }
    }
  }

  private static long revisionOf(JsonObject answer) throws IOException {
    return answer.object("header").number("revision");
  }

  private static List<JsonObject> objects(JsonObject parent, String name) throws IOException {
    return parent.has(name) ? parent.list(name, JsonObject.class) : List.of();
  }

  private static Entry entryOf(JsonObject pair, boolean isDeleted) throws IOException {
    return new Entry(
        decode(pair.text("key")),
        decode(pair.text("value", "")),
        pair.number("mod_revision"),
        isDeleted);
  }

  private static String encode(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }

  private static String decode(String base64) throws IOException {
    try {
      return new String(Base64.getDecoder().decode(base64), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new IOException("the answer is not etcd's; check the address");
    }
  }

  /** Also ends every call and watch that waits. */
  @Override
  public void close() {
    gateway.close();
  }
}
