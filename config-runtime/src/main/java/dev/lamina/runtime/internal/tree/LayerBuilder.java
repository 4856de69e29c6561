package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.spi.Entries;
import java.util.ArrayList;
import java.util.List;

/** Collects what one read of a source writes: a layer for each document, and the problems. */
public final class LayerBuilder {
  /** Ends a read whose problem is already in {@link #faults()}. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private Stopped(Fault fault) {
      super(fault.toString(), null, false, false);
    }
  }

  private final String source;
  private final Layer.Kind kind;
  private final List<Layer> layers = new ArrayList<>(1);
  private final List<Fault> faults = new ArrayList<>(0);
  private final Cursor root;

  /** Shares the names that repeat from section to section. */
  private final String[] recentNames = new String[256];

  private final int mostKeys;
  private int keys;
  private int cells;

  public LayerBuilder(String source, Layer.Kind kind) {
    this(source, kind, Limits.KEYS);
  }

  public LayerBuilder(String source, Layer.Kind kind, int mostKeys) {
    this.mostKeys = mostKeys;
    this.source = source;
    this.kind = kind;
    this.root = nextDocument();
  }

  /** Returns the root of the first document. */
  public Entries root() {
    return root;
  }

  /** Returns the root for entries that listings leave out unless the app seems to use them. */
  public Entries quietRoot() {
    return root.with(Cell.QUIET);
  }

  /** Returns the layers, lowest first. */
  public List<Layer> layers() {
    return layers;
  }

  /** Returns the errors and warnings so far. With an error, the layers must not be used. */
  public List<Fault> faults() {
    return faults;
  }

  /** Returns how many keys and sections have been written. */
  public int cells() {
    return cells;
  }

  /**
   * As {@link Entries#warn}, for what {@code strict} must not make an error. The API lacks this.
   */
  public static void doubt(Entries at, int line, String message) {
    if (at instanceof Cursor cursor) {
      cursor.doubt(line, message);
    } else {
      at.warn(line, message);
    }
  }

  /** Notes the names that a format has built a value from, so that masking can follow them. */
  public static void substituted(Entries at, List<Key> names, boolean isCopy) {
    if (at instanceof Cursor cursor) {
      cursor.substituted(new Layer.Substitution(names, isCopy));
    }
  }

  /** Stops a read that will give more keys than the limit, before any of them is written. */
  public static void expectKeys(Entries at, int count, int line) {
    if (at instanceof Cursor cursor && count > cursor.builder.mostKeys) {
      cursor.builder.keys = count;
      throw cursor.builder.tooManyKeys(line);
    }
  }

  Cursor nextDocument() {
    // An empty document is used again, so that a file of nothing but separators costs nothing.
    if (layers.isEmpty() || layers.get(layers.size() - 1).root.childCount() > 0) {
      if (layers.size() == 1000) {
        throw stop(Fault.error(source, "", "there are more than 1,000 documents; merge them"));
      }
      layers.add(new Layer(source, kind));
    }
    return new Cursor(this, layers.get(layers.size() - 1));
  }

  Cell newCell(String name, int hash, byte joint, int line) {

    cells++;
    if (hasTooManyKeys()) {
      throw tooManyKeys(line);
    }
    int bucket = hash & (recentNames.length - 1);
    if (!name.equals(recentNames[bucket])) {
      recentNames[bucket] = name;
    }
    return new Cell(recentNames[bucket], hash, joint, line);
  }

  void countKey(int line) {
    keys++;
    if (hasTooManyKeys()) {
      throw tooManyKeys(line);
    }
  }

  /** Sections count too, or empty ones could fill the heap. */
  public boolean hasTooManyKeys() {
    return keys > mostKeys || cells > mostKeys + mostKeys / 2;
  }

  private RuntimeException tooManyKeys(int line) {
    return stop(Fault.error(Fault.place(source, line), "", Limits.TOO_MANY_KEYS));
  }

  boolean hasRoomFor(boolean isWarning) {
    return faults.size() < Limits.PROBLEMS || (!isWarning && !Fault.anyError(faults));
  }

  void report(Fault fault) {
    if (hasRoomFor(fault.isWarning())) {
      faults.add(fault);
    }
  }

  RuntimeException stop(Fault fault) {
    faults.add(fault);
    return new Stopped(fault);
  }
}
