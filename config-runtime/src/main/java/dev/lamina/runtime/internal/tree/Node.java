package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.placeholders.Expander;
import dev.lamina.runtime.internal.placeholders.Expansion;
import dev.lamina.runtime.internal.placeholders.ForeignSyntax;
import dev.lamina.runtime.internal.placeholders.Values;
import dev.lamina.runtime.internal.text.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One key in a snapshot, merged on demand from the cells that the layers have for it. All rules of
 * precedence are here.
 */
public final class Node implements Values.Value {
  final Snapshot snapshot;
  private final Key key;

  /** By layer, lowest first, including those that a higher layer has cut off. */
  final @Nullable Cell[] cells;

  /** Layers below this one were removed by a {@code null}, or replaced with their list. */
  final int floor;

  /** The same for the items of a list at this key. */
  final int itemFloor;

  /** The layer whose value or list is in effect, or -1. */
  final int winner;

  /** Null unless it stands for a key and a former one together. */
  private final @Nullable Renamed renamed;

  Node(
      Snapshot snapshot,
      Key key,
      @Nullable Cell[] cells,
      int inheritedFloor,
      @Nullable Renamed renamed) {
    this.renamed = renamed;
    this.snapshot = snapshot;
    this.key = key;
    this.cells = cells;
    int lowest = inheritedFloor;
    int top = -1;
    int items = -1;
    int plainValue = -1;
    for (int i = cells.length - 1; i >= lowest; i--) {
      Cell cell = cells[i];
      if (cell == null) {
        continue;
      }
      if (items < 0 && plainValue >= 0 && cell.isListLike()) {
        items = plainValue;
      }
      if (cell.is(Cell.REMOVES)) {
        lowest = i;
      } else if (cell.isEntry()) {
        top = Math.max(top, i);
        if (cell.value != null) {
          plainValue = Math.max(plainValue, i);
        } else if (items < 0 && !snapshot.rules.mergesLists()) {
          items = i;
        }
      }
    }
    this.floor = lowest;
    this.itemFloor = Math.max(lowest, items);
    this.winner = top;
  }

  static Node rootOf(Snapshot snapshot) {
    Cell[] roots = new Cell[snapshot.layers.length];
    for (int i = 0; i < roots.length; i++) {
      roots[i] = snapshot.layers[i].root;
    }
    return new Node(snapshot, Key.ROOT, roots, 0, null);
  }

  /** Returns the key as the lowest layer spells it. */
  @Override
  public Key key() {
    return key;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** Returns the node at a key that is relative to this one, whether or not it exists. */
  public Node at(Key relative) {
    return relative.isRoot()
        ? this
        : at(relative.parent()).child(relative.name(), relative.nameHash, relative.joint);
  }

  /** Returns a node with this key that also has what the layers say under a former key. */
  public Node withFormer(Node former) {
    return Renamed.merge(this, former);
  }

  /** Returns the plain node under whose key the value is written, which may be a former one. */
  public Node asWritten() {
    return renamed == null ? this : renamed.sideOf(this).asWritten();
  }

  Node child(String name, int hash, byte joint) {
    int lowest = floorOf(name);
    if (renamed != null) {
      return renamed.child(key, name, hash, joint, lowest);
    }
    @Nullable Cell[] below = new Cell[cells.length];
    Cell spelling = null;
    for (int i = 0; i < cells.length; i++) {
      Cell parent = cells[i];
      Cell cell = parent == null ? null : parent.child(name, hash);
      below[i] = cell;
      if (cell != null && i >= lowest && isBetterSpelling(cell, spelling)) {
        spelling = cell;
      }
      if (cell == null
          && snapshot.rules.splitsAtUnderscores()
          && snapshot.layers[i].hasVariableNames
          && !key.isRoot()) {
        // It is found only when asked for, so it sets the keys of files and fields, and makes none.
        below[i] = UnderscoreNames.find(snapshot.layers[i], key, name);
      }
    }
    Key childKey =
        spelling == null
            ? new Key(key, name, hash, joint)
            : new Key(key, spelling.name, hash, spelling.joint);
    return new Node(snapshot, childKey, below, lowest, null);
  }

  private static boolean isBetterSpelling(Cell cell, @Nullable Cell lower) {
    return lower == null || (lower.is(Cell.WEAK_SPELLING) && !cell.is(Cell.WEAK_SPELLING));
  }

  private int floorOf(String childName) {
    return itemFloor > floor && Names.index(childName) >= 0 ? itemFloor : floor;
  }

  /** Returns the value, with its placeholders expanded. */
  @Override
  public @Nullable String value() {
    Expansion expansion = expansion();
    return expansion != null ? expansion.text() : written();
  }

  @Override
  public @Nullable String written() {
    return winner < 0 ? null : winningCell().value;
  }

  /**
   * Returns the value in a framework's syntax. A placeholder is read by Lamina's rules, and gets
   * the framework's value for its name, or else Lamina's.
   */
  public @Nullable String valueFor(ForeignSyntax syntax) {
    String value = value();
    if (value == null || kind() == Layer.Kind.PROCESS) {
      return value;
    }
    return isTemplate()
        ? new Expander(snapshot, snapshot.expansions, syntax).rewrite(this)
        : syntax.quote(value);
  }

  /** Returns the word of every layer on this very key as it is written, lowest first. */
  public List<LayerEntry> entries() {
    List<LayerEntry> entries = new ArrayList<>(1);
    for (int i = 0; i < cells.length; i++) {
      Cell cell = cells[i];
      if (cell != null && cell.isEntry()) {
        entries.add(snapshot.layers[i].entryOf(cell, key));
      }
    }
    return entries;
  }

  /** Says whether a source of secrets has this key, in any layer or context of the app. */
  public boolean isInSecretSource() {
    for (Cell cell : cells) {
      if (cell != null && cell.is(Cell.SECRET)) {
        return true;
      }
    }
    return snapshot.otherContexts != null && snapshot.otherContexts.declaresSecret(key);
  }

  /** Returns the first placeholder in the value that nothing resolves. */
  public @Nullable String unresolved() {
    Expansion expansion = expansion();
    return expansion == null ? null : expansion.unresolved();
  }

  @Nullable Expansion expansion() {
    return isTemplate() ? snapshot.expansions.get(asWritten().key) : null;
  }

  @Override
  public boolean isShell() {
    return winner >= 0 && winningCell().is(Cell.SHELL);
  }

  @Override
  public boolean isTemplate() {
    return winner >= 0
        && (winningCell().is(Cell.TEMPLATE) || snapshot.keysWithAppText.contains(key));
  }

  Cell winningCell() {
    return Objects.requireNonNull(cells[winner]);
  }

  @Override
  public boolean isFilesKeyOtherThan(String spelling) {
    Layer layer = snapshot.layers[winner];
    return layer.kind() == Layer.Kind.FILE
        && !layer.hasVariableNames
        && !winningCell().name.equals(spelling);
  }

  /** Says whether a list, which may be empty, is in effect here. */
  public boolean isList() {
    return winner >= 0 && winningCell().is(Cell.LIST);
  }

  /** Says whether there is a value or a list at or below this key. */
  public boolean exists() {
    return winner >= 0 || hasChildren();
  }

  @Override
  public boolean hasChildren() {
    for (int i = cells.length - 1; i >= floor; i--) {
      Cell parent = cells[i];
      for (int n = 0; parent != null && n < parent.childCount(); n++) {
        Cell cell = parent.childAt(n);
        if (child(cell.name, cell.hash, cell.joint).exists()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the existing nodes one segment below, in file order; a list's go by index. */
  public List<Node> children() {
    return children(false);
  }

  /** Returns the same, and if asked also the nodes that have nothing but {@code {}}. */
  public List<Node> children(boolean withEmptySections) {
    List<Node> children = new ArrayList<>();
    int previous = -1;
    boolean isSorted = true;
    for (int i = floor; i < cells.length; i++) {
      Cell parent = cells[i];
      for (int n = 0; parent != null && n < parent.childCount(); n++) {
        Cell cell = parent.childAt(n);
        Node child = child(cell.name, cell.hash, cell.joint);
        if (child.lowestLayer(floorOf(cell.name)) == i
            && (child.exists() || (withEmptySections && child.holdsEmptySection()))) {
          children.add(child);
          int index = Names.index(cell.name);
          isSorted &= index < 0 || index > previous;
          previous = index;
        }
      }
    }
    return isSorted ? children : Children.byIndex(this, children);
  }

  /** Says whether there is {@code {}} at or below this key, and no value or list. */
  public boolean isEmptySection() {
    return holdsEmptySection() && !exists();
  }

  /**
   * Says whether a source has {@code {}} at this very key. A section that is empty only because a
   * {@code null} has removed its keys does not count, since that is how an entry is taken away.
   */
  public boolean isWrittenEmpty() {
    for (int i = floor; i < cells.length && !key.isRoot(); i++) {
      Cell cell = cells[i];
      Layer.Kind kind = snapshot.layers[i].kind();
      if (cell != null
          && !cell.isEntry()
          && cell.childCount() == 0
          && (kind == Layer.Kind.FILE || kind == Layer.Kind.STORE)) {
        return true;
      }
    }
    return false;
  }

  private boolean holdsEmptySection() {
    for (int i = floor; i < cells.length; i++) {
      Cell parent = cells[i];
      for (int n = 0; parent != null && n < parent.childCount(); n++) {
        Cell cell = parent.childAt(n);
        Node child = child(cell.name, cell.hash, cell.joint);
        if (child.lowestLayer(floorOf(cell.name)) == i && child.holdsEmptySection()) {
          return true;
        }
      }
    }
    return isWrittenEmpty();
  }

  /**
   * Says whether a variable may set a key below this one, as {@code MAIL_HOST} may for {@code mail}
   * with {@code envNames=relaxed}. Such a key is no child: it is found only when asked for.
   */
  public boolean mayHaveKeysInVariables() {
    if (!snapshot.rules.splitsAtUnderscores()) {
      return false;
    } else if (renamed != null) {
      return renamed.mayHaveKeysInVariables();
    }
    String start = withoutSeparators(key.canonical());
    for (Layer layer : snapshot.layers) {
      for (int n = 0; layer.hasVariableNames && n < layer.root.childCount(); n++) {
        String name = layer.root.childAt(n).name;
        if (name.indexOf('_') > 0 && withoutSeparators(Names.canonical(name)).startsWith(start)) {
          return true;
        }
      }
    }
    return false;
  }

  private static String withoutSeparators(String name) {
    return name.replace(":", "").replace("_", "").replace("-", "");
  }

  /** Returns a file's spelling of the last segment that differs from a lower file's beyond case. */
  public @Nullable String otherSpellingInFiles() {
    String first = null;
    for (int i = floor; i < cells.length; i++) {
      Cell cell = cells[i];
      Layer layer = snapshot.layers[i];
      if (cell != null && layer.kind() == Layer.Kind.FILE && !layer.hasVariableNames) {
        String name = Names.bare(cell.name);
        if (first != null && !first.equalsIgnoreCase(name)) {
          return name;
        }
        first = name;
      }
    }
    return null;
  }

  int lowestLayer(int from) {
    for (int i = from; i < cells.length; i++) {
      if (cells[i] != null) {
        return i;
      }
    }
    return -1;
  }

  /** Says whether this value comes from a higher layer than another of the same snapshot. */
  public boolean outranks(Node other) {
    return winner > other.winner;
  }

  /** Returns the kind of layer that the value or list comes from, if there is one. */
  public Layer.@Nullable Kind kind() {
    return winner < 0 ? null : snapshot.layers[winner].kind();
  }

  /**
   * Says whether the value is a variable, property or argument that nothing marks as meant for
   * Lamina: no colon, double underscore, prefix or switch. It may well be the app's own.
   */
  public boolean isAmbient() {
    return winner >= 0 && winningCell().is(Cell.QUIET);
  }

  /** Says whether a layer of a kind has a word on this very key, in effect or not. */
  public boolean isSetIn(Layer.Kind kind) {
    for (int i = 0; i < cells.length; i++) {
      Cell cell = cells[i];
      if (cell != null && cell.isEntry() && snapshot.layers[i].kind() == kind) {
        return true;
      }
    }
    return false;
  }

  /** Says whether a file or a store has this very key, and not only a variable that spells it. */
  public boolean isSetUnderItsOwnName() {
    for (int i = 0; i < cells.length; i++) {
      Cell cell = cells[i];
      Layer.Kind kind = snapshot.layers[i].kind();
      if (cell != null
          && cell.isEntry()
          && cell.hash == key.nameHash
          && (kind == Layer.Kind.FILE || kind == Layer.Kind.STORE)) {
        return true;
      }
    }
    return false;
  }

  /** Says whether a placeholder in effect names this key. */
  public boolean isUsedByPlaceholder() {
    return !snapshot.expansions.usersOf(key).isEmpty();
  }

  /** Returns what the layers of a kind have for this very key, other than the winner. */
  public List<LayerEntry> othersIn(Layer.Kind kind) {
    List<LayerEntry> others = new ArrayList<>(0);
    for (int i = cells.length - 1; i >= 0; i--) {
      Cell cell = cells[i];
      if (i != winner && cell != null && cell.isEntry() && snapshot.layers[i].kind() == kind) {
        others.add(snapshot.layers[i].entryOf(cell, key));
      }
    }
    return others;
  }

  /** Returns the source of the value, or of a section's highest layer; empty if there is none. */
  public String source() {
    int layer = describingLayer();
    return layer < 0 ? "" : snapshot.layers[layer].sourceOf(Objects.requireNonNull(cells[layer]));
  }

  public int line() {
    int layer = describingLayer();
    return layer < 0 ? 0 : Objects.requireNonNull(cells[layer]).line;
  }

  /** Returns {@code file:line} for a message about this key. */
  @Override
  public String place() {
    return Fault.place(source(), line());
  }

  private int describingLayer() {
    if (winner >= 0 || key.isRoot()) {
      return winner;
    }
    int layer = cells.length - 1;
    while (layer >= 0 && cells[layer] == null) {
      layer--;
    }
    return layer;
  }
}
