package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.state.AuditFile;
import dev.lamina.runtime.internal.text.Durations;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The entries of the history as lines of the audit file. Every later release must read these. */
public final class AuditLines {
  /**
   * The latest entries of a file, oldest first.
   *
   * @param skipped how many lines are torn, or of a later format
   */
  public record Content(List<HistoryEntry> entries, int skipped) {}

  private AuditLines() {}

  public static Content read(AuditFile file, Predicate<HistoryEntry> isWanted) throws IOException {
    Deque<HistoryEntry> latest = new ArrayDeque<>();
    int skipped =
        file.read(
            line -> {
              HistoryEntry entry = entryOf(line);
              if (isWanted.test(entry)) {
                latest.addLast(entry);
              }
              if (latest.size() > Limits.HISTORY) {
                latest.removeFirst();
              }
            });
    return new Content(List.copyOf(latest), skipped);
  }

  public static JsonObject jsonOf(HistoryEntry entry) {
    JsonObject line =
        AuditFile.newLine(entry.number())
            .with("time", entry.time().toString())
            .with("action", entry.action())
            .with("key", entry.key());
    addValues(entry.oldValue(), entry.newValue(), line);
    line.with("who", entry.who())
        .with("from", entry.from())
        .with("reason", entry.reason())
        .with("note", entry.note())
        .with("version", entry.version())
        .with("process", entry.process())
        .with("keysInChange", entry.keysInChange());
    if (entry.duration() != null) {
      line.with("duration", Durations.format(entry.duration()));
    }
    if (entry.isDerived()) {
      line.with("derived", true);
    }
    HistoryEntry.Persisted persisted = entry.persisted();
    if (persisted != null) {
      JsonObject values = new JsonObject();
      addValues(persisted.oldValue(), persisted.newValue(), values);
      line.with("persisted", values);
    }
    return line;
  }

  private static void addValues(@Nullable String old, @Nullable String now, JsonObject to) {
    if (old != null) {
      to.with("old", old);
    }
    if (now != null) {
      to.with("new", now);
    }
  }

  private static HistoryEntry entryOf(JsonObject line) throws JsonObject.Malformed {
    JsonObject persisted = line.has("persisted") ? line.object("persisted") : null;
    try {
      return new HistoryEntry(
          line.number("number"),
          Instant.parse(line.text("time")),
          line.number("version"),
          line.text("action"),
          line.text("who"),
          line.text("from"),
          line.text("key"),
          valueOf(line, "old"),
          valueOf(line, "new"),
          line.text("reason", ""),
          line.has("duration") ? Durations.parse(line.text("duration")) : null,
          line.text("note", ""),
          line.number("process"),
          (int) line.number("keysInChange"),
          line.flag("derived"),
          persisted == null
              ? null
              : new HistoryEntry.Persisted(valueOf(persisted, "old"), valueOf(persisted, "new")));
    } catch (DateTimeParseException | IllegalArgumentException e) {
      throw new JsonObject.Malformed("its time or its duration can't be read");
    }
  }

  private static @Nullable String valueOf(JsonObject object, String name)
      throws JsonObject.Malformed {
    return object.has(name) ? object.text(name) : null;
  }
}
