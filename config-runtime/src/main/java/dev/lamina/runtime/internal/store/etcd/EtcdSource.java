package dev.lamina.runtime.internal.store.etcd;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.store.BuiltInStore;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.spi.Entries;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All keys under one prefix, as of one revision, so that a transaction is never seen in part. */
final class EtcdSource extends BuiltInStore {
  private static final int PAGE = 1000;
  private static final int ATTEMPTS = 3;

  /** Base64 and the fields around each value make a reply larger than its content. */
  private static final int LARGEST_ANSWER = 2 * Limits.FILE_BYTES;

  /** A put raises the newest revision under the prefix, and a delete lowers the count. */
  private record Version(long keys, long newest) {}

  private static final class Pair {
    final byte[] key;
    final byte[] value;
    final long revision;

    Pair(JsonObject json) throws IOException {
      try {
        key = Base64.getDecoder().decode(json.text("key"));
        value = Base64.getDecoder().decode(json.text("value", ""));
      } catch (IllegalArgumentException e) {
        throw new IOException("the answer is not etcd's; check the address");
      }
      revision = json.number("mod_revision");
    }
  }

  private final byte[] prefix;
  private final Gateway gateway;
  private @Nullable Version lastRead;
  private volatile @Nullable Watch watch;
  private volatile boolean isDown;

  EtcdSource(EtcdLocation location, SourceContext context) {
    super(location.name(), context.duration("Lamina:Etcd:PollInterval", Duration.ofSeconds(30)));
    this.prefix = location.prefix().getBytes(UTF_8);
    this.gateway = new Gateway(location, context, LARGEST_ANSWER);
  }

  @Override
  public void read(Entries out) throws IOException {
    List<Pair> pairs = fetch();
    long newest = pairs.stream().mapToLong(pair -> pair.revision).max().orElse(0);
    lastRead = new Version(pairs.size(), newest);
    for (Pair pair : pairs) {
      write(pair, out);
    }
  }

  private List<Pair> fetch() throws IOException {
    for (int attempt = 1; ; attempt++) {
      JsonObject request = range().with("limit", PAGE);
      try {
        return fetchPages(request);
      } catch (Refusal e) {
        // After the first page, the likely cause is that its revision has been compacted.
        if (attempt == ATTEMPTS || !e.isTransient() || !request.has("revision")) {
          throw e;
        }
      }
    }
  }

  private List<Pair> fetchPages(JsonObject request) throws IOException {
    List<Pair> pairs = new ArrayList<>();
    long bytes = 0;
    while (true) {
      JsonObject page = ask(request);
      List<Pair> found = pairsOf(page);
      pairs.addAll(found);
      bytes += found.stream().mapToLong(pair -> pair.key.length + (long) pair.value.length).sum();
      if (bytes > Limits.FILE_BYTES) {
        throw Refusal.tooLarge(Limits.FILE_BYTES);
      }
      if (!page.flag("more") || found.isEmpty()) {
        return pairs;
      }
      if (!request.has("revision")) {
        request.with("revision", Long.toString(page.object("header").number("revision")));
      }
      byte[] last = found.get(found.size() - 1).key;
      request.with("key", base64(Arrays.copyOf(last, last.length + 1)));
    }
  }

  private JsonObject ask(JsonObject request) throws IOException {
    boolean wasDown = isDown;
    try {
      JsonObject page = gateway.range(request);
      Watch current = watch;
      if (wasDown && current != null) {
        current.forgetFailures();
      }
      isDown = false;
      return page;
    } catch (IOException e) {
      isDown = true;
      throw e;
    }
  }

  private static List<Pair> pairsOf(JsonObject page) throws IOException {
    List<Pair> pairs = new ArrayList<>();
    if (page.has("kvs")) {
      for (JsonObject json : page.list("kvs", JsonObject.class)) {
        pairs.add(new Pair(json));
      }
    }
    return pairs;
  }

  private void write(Pair pair, Entries out) {
    String whole = SafeText.brief(new String(pair.key, UTF_8));
    Entries from = out.from("etcd:" + whole + " (revision " + pair.revision + ")");
    String path = text(Arrays.copyOfRange(pair.key, prefix.length, pair.key.length), from);
    // Browsers for etcd make such keys to stand for folders.
    if (pair.value.length == 0 && (path.isEmpty() || path.endsWith("/"))) {
      return;
    }
    String key =
        Arrays.stream(path.split("/", -1))
            .filter(segment -> !segment.isEmpty())
            .collect(Collectors.joining(":"));
    if (key.isEmpty()) {
      from.warn(0, "the prefix itself has a value, which is ignored; put values below it");
    } else {
      from.put(key, text(pair.value, from));
    }
  }

  private static String text(byte[] bytes, Entries from) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw from.error(0, "this is not UTF-8 text; encode it, or move it out of the prefix");
    }
  }

  /** Backs up the watch, which can't tell a quiet prefix from a dead connection. */
  @Override
  public boolean changed() throws IOException {
    boolean same = false;
    try {
      JsonObject request = range().with("limit", 1).with("keys_only", true);
      JsonObject page = ask(request.with("sort_target", "MOD").with("sort_order", "DESCEND"));
      List<Pair> newest = pairsOf(page);
      long revision = newest.isEmpty() ? 0 : newest.get(0).revision;
      same = new Version(page.number("count"), revision).equals(lastRead);
      return !same;
    } finally {
      Watch current = watch;
      if (!same && current != null) {
        current.reconnect();
      }
    }
  }

  private JsonObject range() {
    byte[] start = prefix.length == 0 ? new byte[1] : prefix.clone();
    byte[] end = start.clone();
    if (prefix.length > 0) {
      // UTF-8 has no byte 0xFF, so this never carries.
      end[end.length - 1]++;
    }
    return new JsonObject().with("key", base64(start)).with("range_end", base64(end));
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  @Override
  public void watch(Runnable changed) {
    Watch started = new Watch(gateway, range(), changed);
    watch = started;
    started.start();
  }

  /** In an outage the read has its own problem, and the watch adds nothing to that. */
  @Override
  protected List<Fault> warnings() {
    Watch current = watch;
    String cause = current == null || isDown ? null : current.failure();
    if (cause == null) {
      return List.of();
    }
    String message =
        ("the watch keeps failing (" + cause + "), so a change can take ")
            + (Durations.format(pollInterval().orElseThrow())
                + " to arrive; let streams through to /v3/watch,")
            + " or lower Lamina:Etcd:PollInterval";
    return List.of(Fault.warning(name(), "", message));
  }

  @Override
  public void close() {
    Watch current = watch;
    if (current != null) {
      current.stop();
    }
    gateway.close();
  }
}
