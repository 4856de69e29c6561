package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.spi.Source;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One source and its versions: what was last seen, what is on offer, and the last good one. It is
 * written under the engine's lock, and read by anyone.
 */
final class SourceVersions {
  final Source source;
  final SourceSet set;
  final boolean isOptional;
  private final Engine engine;

  /** Reads a remote source on a thread of its own. */
  @Nullable RemoteReader remote;

  /** The last look at the source, which may have caught it in the middle of a save. */
  Reading seen = new Reading(Reading.State.READ, List.of(), List.of());

  private Reading lastOffered = seen;

  /** The same, with its messages fit to be shown. */
  private volatile Reading offered = seen;

  volatile List<Layer> accepted = List.of();

  /** A version that parses, but is not in effect. */
  volatile @Nullable List<Layer> offer;

  /** Why the offer is not in effect. */
  volatile List<Fault> refusal = List.of();

  /** When it was first seen missing or emptied, or -1. */
  long emptySince = -1;

  private boolean wasRead;

  /** True during a look, and so after one that an error has cut short. */
  private boolean isLooking;

  volatile long lastSuccess;
  volatile String lastError = "";

  SourceVersions(Source source, SourceSet set, Engine engine) {
    this.source = source;
    this.set = set;
    this.isOptional = set.isOptional(source);
    this.engine = engine;
  }

  Reading read() {
    return Reading.of(source, set.kind(), engine.environment());
  }

  /** Looks at a local source, and returns whether it differs from the last look. */
  boolean look() {
    boolean wasThere = seen.state() == Reading.State.READ || seen.state() == Reading.State.BROKEN;
    boolean mustRead = isLooking || !wasRead || !wasThere;
    isLooking = true;
    Reading now;
    // The source or its format may be the app's own code.
    ClassLoader own = ContextLoader.swap(engine.appLoader());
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

  /** Says whether taking the last look at its word would take values away. */
  boolean wouldBeEmptied() {
    return seen.isMissingOrEmpty() && !offered.isMissingOrEmpty();
  }

  /** Takes a reading as the source's present state. Its layers still have to be accepted. */
  void offer(Reading given) {
    Reading reading = set.kind() == Layer.Kind.FILE ? given : given.scrubbed(engine.current);
    seen = given;

    offered = reading;
    refusal = List.of();
    boolean isUsable =
        reading.state() == Reading.State.READ
            ? !Fault.anyError(engine.strictly(reading.faults()))
            : reading.state() == Reading.State.MISSING && isOptional;
    // A store that is down takes nothing back, not even a version that is still waiting.
    if (isUsable || reading.state() != Reading.State.DOWN) {
      offer = isUsable && !Layer.sameContent(reading.layers(), accepted) ? reading.layers() : null;
    }
    if (isUsable) {
      lastSuccess = System.currentTimeMillis();
    } else {
      lastError = reading.faults().get(0).toString();
    }
    // Last, so that the reading is offered again if the heap was full on the way here.
    lastOffered = given;
  }

  void accept() {
    List<Layer> layers = offer;
    if (layers != null) {
      accepted = layers;
      offer = null;
      refusal = List.of();
      if (remote != null) {
        remote.accepted(layers);
      }
    }
  }

  List<Fault> problems() {
    Reading reading = offered;
    List<Fault> problems = new ArrayList<>(refusal);
    if (reading.state() != Reading.State.MISSING || !isOptional) {
      problems.addAll(engine.strictly(reading.faults()));
    }
    if (remote != null) {
      problems.addAll(remote.problems());
    }
    return problems;
  }

  /** An outage does not stop a start where there is a cache, or the source is optional. */
  boolean canStartWhileDown() {
    return remote != null
        && offered.state() == Reading.State.DOWN
        && (isOptional || remote.isServingCache());
  }

  SourceStatus status() {
    String state =
        switch (offered.state()) {
          case READ -> Fault.anyError(problems()) ? "refused" : "ok";
          case MISSING -> "missing";
          case BROKEN -> "broken";
          case DOWN -> remote != null && remote.isServingCache() ? "cached" : "down";
        };
    return new SourceStatus(
        source.name(),
        state,
        accepted.stream().mapToInt(Layer::size).sum(),
        lastSuccess == 0 ? null : Instant.ofEpochMilli(lastSuccess),
        lastError);
  }
}
