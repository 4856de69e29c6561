package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.StackTraces;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The outcome of reading a source once.
 *
 * @param layers lowest first; empty unless the state is {@code READ}
 * @param faults warnings beside the layers, or else what went wrong
 */
public record Reading(State state, List<Layer> layers, List<Fault> faults) {
  // Rough upper bounds of what parsing needs.
  private static final long BYTES_PER_CELL = 200;
  private static final long HEAP_PER_FILE_BYTE = 16;

  /** How a read ended. */
  public enum State {
    READ,
    /** The source does not exist. */
    MISSING,
    /** Its content is wrong. */
    BROKEN,
    /** It could not be had just now. */
    DOWN
  }

  /** Reads a source. Whatever the source throws becomes a problem. */
  public static Reading of(Source source, Layer.Kind kind, Environments environments) {
    String name = source.name();
    int[] cells = {0};
    try {
      return read(source, new LayerBuilder(name, kind), environments, cells);
    } catch (OutOfMemoryError e) {
      // A source that is down is read again and again, which must not fill the heap each time.
      return isLarge(source, cells[0])
          ? failed(
              State.BROKEN,
              name,
              "is too large for the heap that is free; make it smaller, or reload when there is room")
          : failed(
              State.DOWN, name, "could not be read while the heap was full; it is tried again");
    } catch (Exception | Error e) {
      return failed(name, e);
    }
  }

  /** Says whether the source itself may be what filled the heap. */
  private static boolean isLarge(Source source, int cells) {
    long bytes = cells * BYTES_PER_CELL;
    for (Path path : source.paths()) {
      bytes += path.toFile().length() * HEAP_PER_FILE_BYTE;
    }
    return bytes > Runtime.getRuntime().maxMemory() / 8;
  }

  /** Hands out only the number of cells, so that after an error the builder is garbage. */
  private static Reading read(
      Source source, LayerBuilder builder, Environments environments, int[] cells)
      throws IOException {
    List<Layer> active = new ArrayList<>(1);
    try {
      source.read(builder.root());
    } catch (LayerBuilder.Stopped reported) {
      // It is among the builder's faults.
    } finally {
      cells[0] = builder.cells();
    }
    List<Fault> faults = builder.faults();
    for (Layer layer : builder.layers()) {
      if (!layer.hasTopLevel("spring") && layer.sectionsStartingWith('%').isEmpty()) {
        active.add(layer);
      } else {
        active.addAll(Conditions.apply(layer, environments, faults));
      }
    }
    return Fault.anyError(faults)
        ? new Reading(State.BROKEN, List.of(), faults)
        : new Reading(State.READ, active, faults);
  }

  /** Returns the outcome of a source that threw. */
  public static Reading failed(String name, Throwable thrown) {
    if (thrown instanceof NoSuchFileException missing) {
      String remedy = "create it, correct the name, or write optional: before it";
      return failed(
          State.MISSING,
          name,
          Objects.requireNonNullElse(missing.getReason(), "does not exist") + "; " + remedy);
    }
    if (thrown instanceof AccessDeniedException) {
      return failed(State.DOWN, name, "can't be read; give this process's user permission");
    }
    boolean explainsItself =
        thrown.getMessage() != null
            && (thrown instanceof IOException || thrown instanceof IllegalArgumentException);
    return failed(
        thrown instanceof IllegalArgumentException ? State.BROKEN : State.DOWN,
        name,
        explainsItself
            ? String.valueOf(thrown.getMessage())
            : "failed with " + StackTraces.describe(thrown) + "; check its provider");
  }

  private static Reading failed(State state, String name, String message) {
    return new Reading(
        state, List.of(), List.of(Fault.error(name, "", Credentials.maskInside(message))));
  }

  /** Masks the tree's secrets in the messages, which a provider's own code may have written. */
  public Reading scrubbed(Snapshot known) {
    List<Fault> safe = new ArrayList<>();
    for (Fault fault : faults) {
      String message = Masking.scrub(known.root(), fault.message());
      safe.add(new Fault(fault.place(), fault.key(), message, fault.weight()));
    }
    return new Reading(state, layers, safe);
  }

  /** Says whether there is nothing, which may be a moment in the middle of a save. */
  public boolean isMissingOrEmpty() {
    for (Layer layer : layers) {
      if (layer.size() > 0) {
        return false;
      }
    }
    return state == State.READ || state == State.MISSING;
  }

  public boolean sameAs(Reading other) {
    return state == other.state
        && faults.equals(other.faults)
        && Layer.sameContent(layers, other.layers);
  }
}
