package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.SlotRecord;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.runtime.internal.text.Fault;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What Lamina has written to the beans of one context, and what it has had to leave alone. */
final class Writes {
  /** A slot's record, with the injection that it was last written for. */
  record Written(Slot slot, Injection injection, SlotRecord record) {}

  /** Why a slot was not brought to a text. */
  record Note(Text text, String reason) {}

  /** In the order of their first writes. A setter that has hung may come back at any time. */
  private final Map<Slot, Written> written = Collections.synchronizedMap(new LinkedHashMap<>());

  volatile Map<Slot, Note> notes = Map.of();
  volatile List<Fault> problems = List.of();

  @Nullable SlotRecord recordOf(Slot slot) {
    Written known = written.get(slot);
    return known == null ? null : known.record;
  }

  List<Written> all() {
    synchronized (written) {
      return List.copyOf(written.values());
    }
  }

  /** Keeps a record for as long as it has anything to tell. */
  void keep(Written one) {
    if (one.record.isUnwritten() && !one.record.holdsAppsValue()) {
      written.remove(one.slot);
    } else {
      written.put(one.slot, one);
    }
  }

  /**
   * The app may have copied what Lamina has written to a new map or object, and Spring Cloud does
   * so at each refresh. The copy gets a record too, or the override would outlast its end there.
   */
  void followCopies() {

    for (Written one : all()) {
      if (one.injection instanceof PropertyInjection old && old.path().size() > 1) {
        PropertyInjection now =
            PropertyWalk.find(old.bean(), PropertyInjection.textOf(old.key()), this::recordOf);
        Slot slot = now != null && now.key().equals(old.key()) ? now.slot() : null;
        SlotRecord copy = slot == null || recordOf(slot) != null ? null : one.record.copiedTo(slot);
        if (now != null && slot != null && copy != null) {
          keep(new Written(slot, now, copy));
        }
      }
    }
  }
}
