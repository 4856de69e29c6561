package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.runtime.internal.store.BuiltInStore;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.spi.Source;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One source and its versions: what was last seen, what is on offer, and the last good one. It is
 * written under the committer's lock, and read by anyone.
 */
final class SourceVersions {
  private final Source source;
  private final SourceSet set;
  private final boolean isOptional;
  private final ReadRules rules;

  /** The last look at the source, which may have caught it in the middle of a save. */
  private Reading seen = new Reading(Reading.State.READ, List.of(), List.of());

  private Reading lastOffered = seen;

  /** The same, with its messages fit to be shown. */
  private volatile Reading offered = seen;

  private volatile List<Layer> accepted = List.of();

  /** A version that parses, but is not in effect. */
  private volatile @Nullable List<Layer> offer;

  /** Why the offer is not in effect. */
  private volatile List<Fault> refusal = List.of();

  /** When it was first seen missing or emptied, or -1. */
  private long emptySince = -1;

  private boolean wasRead;

  /** True during a look, and so after one that an error has cut short. */
  private boolean isLooking;

  private volatile boolean servesCache;
  private volatile long lastSuccess;
  private volatile String lastError = "";

  SourceVersions(Source source, SourceSet set, ReadRules rules) {
    this.source = source;
    this.set = set;
    this.isOptional = set.isOptional(source);
    this.rules = rules;
  }

  Source source() {
    return source;
  }

  /** Returns what tells this source from any other, for its cache. It may hold credentials. */
  String cacheIdentity() {
    // The name tells apart what the location does not, such as two tables of one database.
    return set.identity()
        + "\n"
        + BuiltInStore.cacheNameOf(source)
        + "\n"
        + rules.environments().last();
  }

  Reading read() {
    return Reading.of(source, set.kind(), rules.environments());
  }

  /** Looks at a local source, and returns whether it differs from the last look. */
  boolean look() {
    boolean wasThere = seen.state() == Reading.State.READ || seen.state() == Reading.State.BROKEN;
    boolean mustRead = isLooking || !wasRead || !wasThere;
    isLooking = true;
    Reading now;
    ClassLoader own = ContextLoader.swap(rules.appLoader());
    try {
      now = mustRead || source.changed() ? read() : seen;
    } catch (OutOfMemoryError e) {
      throw e;
    } catch (Exception | Error e) {
      now = Reading.failed(source.name(), e);
    } finally {
      ContextLoader.swap(own);
    }
    boolean differs = now != seen && (!wasRead || !now.sameAs(seen));
    wasRead = true;
    seen = differs ? now : seen;
    isLooking = false;
    return differs;
  }

  boolean hasUnofferedReading() {
    return seen != lastOffered;
  }

  /**
   * Returns since when the source has looked missing or empty, if taking that at its word would
   * take values away; or else -1.
   */
  long noteIfEmptied(long now) {
    boolean isEmptied =
        hasUnofferedReading() && seen.isMissingOrEmpty() && !offered.isMissingOrEmpty();
    emptySince = !isEmptied ? -1 : emptySince < 0 ? now : emptySince;
    return emptySince;
  }

  void offerLastLook() {
    emptySince = -1;
    offer(seen);
  }

  /** Takes a reading as the source's present state. Its layers still have to be accepted. */
  void offer(Reading given) {
    Reading reading = set.kind() == Layer.Kind.FILE ? given : given.scrubbed(rules.current().get());
    seen = given;
    offered = reading;
    servesCache = servesCache && reading.state() == Reading.State.DOWN;
    refusal = List.of();
    boolean isUsable =
        reading.state() == Reading.State.READ
            ? !Fault.anyError(rules.strictly(reading.faults()))
            : reading.state() == Reading.State.MISSING && isOptional;
    // A store that is down takes nothing back, not even a version that is still waiting.
    if (isUsable || reading.state() != Reading.State.DOWN) {
      offer = isUsable && !Layer.sameContent(reading.layers(), accepted) ? reading.layers() : null;
    }
    if (isUsable) {
      noteSuccess();
    } else {
      lastError = reading.faults().get(0).toString();
    }
    // Last, so that the reading is offered again if the heap was full on the way here.
    lastOffered = given;
  }

  /** Offers a store's cache in its place, until the store answers. */
  void offerCache(List<Layer> cached) {
    servesCache = true;
    offer = cached;
  }

  boolean servesCache() {
    return servesCache;
  }

  void noteSuccess() {
    lastSuccess = System.currentTimeMillis();
  }

  boolean hasOffer() {
    return offer != null;
  }

  /** Returns the layers in effect, or those on offer if they are wanted and there are any. */
  List<Layer> layers(boolean takesOffer) {
    List<Layer> waiting = offer;
    return takesOffer && waiting != null ? waiting : accepted;
  }

  void accept() {
    accepted = layers(true);
    offer = null;
    refusal = List.of();
  }

  void refuse(List<Fault> errors) {
    refusal = errors;
    lastError = errors.get(0).toString();
  }

  List<Fault> problems() {
    Reading reading = offered;
    List<Fault> problems = new ArrayList<>(refusal);
    if (reading.state() != Reading.State.MISSING || !isOptional) {
      problems.addAll(rules.strictly(reading.faults()));
    }
    return problems;
  }

  /** An outage does not stop a start where there is a cache, or the source is optional. */
  boolean canStartWhileDown() {
    return source.remote() && offered.state() == Reading.State.DOWN && (isOptional || servesCache);
  }

  SourceStatus status() {
    String state =
        switch (offered.state()) {
          case READ -> Fault.anyError(problems()) ? "refused" : "ok";
          case MISSING -> "missing";
          case BROKEN -> "broken";
          case DOWN -> servesCache ? "cached" : "down";
        };
    return new SourceStatus(
        source.name(),
        state,
        accepted.stream().mapToInt(Layer::size).sum(),
        lastSuccess == 0 ? null : Instant.ofEpochMilli(lastSuccess),
        lastError,
        "");
  }
}
