package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One version of one source or document. It is immutable once built. */
public final class Layer {
  /** What a layer comes from, which decides how it is read and listed. */
  public enum Kind {
    /** A config file: its placeholders are expanded. */
    FILE,
    /** Any other source: its values are literal. */
    STORE,
    /** Variables, properties or arguments: nothing in them is an error. */
    PROCESS,
    /** Runtime or persisted overrides. */
    OVERRIDES,
    /** The app's own configuration, which only operators see. Its values are literal. */
    OBSERVED,
    /**
     * The built-in values of the app's framework, or the JVM's. They are listed only on request.
     */
    DEFAULTS,
    /** What another context of the app has instead. It is observed too, and is not shadowed. */
    OTHER_CONTEXT,
    /**
     * A version of a file that the app's framework loads. It passes through each change as other
     * layers do, but is no part of the tree: only the framework's binding looks at it.
     */
    FOLLOWED
  }

  /** The name of the layer with the overrides of a fleet. */
  public static final String FLEET = "fleet";

  record Substitution(List<Key> names, boolean isCopy) {}

  private final String name;
  private final Kind kind;
  final Cell root = new Cell("", 0, Key.LEVEL, 0);
  final List<Key> templates = new ArrayList<>(0);

  /** The keys whose values their format has built from others, as HOCON's substitutions do. */
  Map<Key, Substitution> substitutions = Map.of();

  int size;

  boolean hasVariableNames;

  private volatile @Nullable LayerLinks links;

  Layer(String name, Kind kind) {
    this.name = name;
    this.kind = kind;
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  /** Returns the keys whose values have placeholders for Lamina to expand. */
  public List<Key> templates() {
    return Collections.unmodifiableList(templates);
  }

  /** Says whether its keys are written as variables, as in a {@code .env} file. */
  public boolean hasVariableNames() {
    return hasVariableNames;
  }

  /** Returns the number of values, lists and removals. */
  public int size() {
    return size;
  }

  /** Returns all entries in file order, with their placeholders unexpanded. */
  public List<LayerEntry> entries() {
    return entries(Key.ROOT);
  }

  /** They are found on first use. Two threads may each do that, to the same effect. */
  LayerLinks links() {
    LayerLinks known = links;
    if (known == null) {
      known = new LayerLinks(this);
      links = known;
    }
    return known;
  }

  /** Returns the entries at or below a key. */
  public List<LayerEntry> entries(Key prefix) {
    Cell cell = root;
    Key spelled = Key.ROOT;
    for (Key step : prefix.steps()) {
      cell = cell.child(step.name(), step.nameHash);
      if (cell == null) {
        return List.of();
      }
      spelled = new Key(spelled, cell.name, cell.hash, cell.joint);
    }
    List<LayerEntry> entries = new ArrayList<>();
    collect(cell, spelled, entries);
    return entries;
  }

  /**
   * Returns the top-level values whose names start as a section of another layer and go on with _.
   */
  public List<LayerEntry> entriesThatMaySpellKeysOf(List<Layer> others) {
    List<LayerEntry> found = new ArrayList<>(0);
    for (int i = 0; i < root.childCount(); i++) {
      Cell cell = root.childAt(i);
      boolean maySpell = false;
      for (int end = cell.name.indexOf('_', 1); end > 0; end = cell.name.indexOf('_', end + 1)) {
        for (Layer other : others) {
          maySpell |= other.hasTopLevel(cell.name.substring(0, end));
        }
      }
      if (maySpell && cell.value != null) {
        found.add(entryOf(cell, Key.ROOT.child(cell.name, Key.LEVEL)));
      }
    }
    return found;
  }

  /** Returns the top-level names that start with a character, and have something below them. */
  public List<Key> sectionsStartingWith(char first) {
    List<Key> sections = new ArrayList<>(0);
    for (int i = 0; i < root.childCount(); i++) {
      Cell cell = root.childAt(i);
      if (cell.name.length() > 1 && cell.name.charAt(0) == first && cell.childCount() > 0) {
        sections.add(Key.ROOT.child(cell.name, Key.LEVEL));
      }
    }
    return sections;
  }

  /** Returns a layer that has what is below a top-level section at its own top. */
  public Layer lift(Key section) {
    Layer lifted = new Layer(name, kind);
    Cell top = Objects.requireNonNull(root.child(section.name(), section.nameHash));
    lifted.size = entries(section).size() - (top.isEntry() ? 1 : 0);
    lifted.hasVariableNames = hasVariableNames;
    lifted.root.children = new Cells();
    for (int i = 0; i < top.childCount(); i++) {
      lifted.root.children.add(top.childAt(i).copyAs(Key.LEVEL));
    }
    for (Key template : templates) {
      if (template.depth() > 1 && template.startsWith(section)) {
        lifted.templates.add(template.without(1));
      }
    }
    return lifted;
  }

  public boolean hasTopLevel(String topName) {
    return root.child(topName, Names.hash(topName)) != null;
  }

  /** Returns this layer without what it has at or below a key. The rest is shared, not copied. */
  public Layer without(Key key) {
    Layer rest = new Layer(name, kind);
    rest.size = size - entries(key).size();
    rest.hasVariableNames = hasVariableNames;
    rest.substitutions = substitutions;
    for (Key template : templates) {
      if (!template.startsWith(key)) {
        rest.templates.add(template);
      }
    }
    if (!key.isRoot()) {
      rest.root.children = root.childrenWithout(key.steps(), 0);
    }
    return rest;
  }

  private void collect(Cell cell, Key key, List<LayerEntry> entries) {
    if (cell.isEntry()) {
      entries.add(entryOf(cell, key));
    }
    for (int i = 0; i < cell.childCount(); i++) {
      Cell child = cell.childAt(i);
      collect(child, new Key(key, child.name, child.hash, child.joint), entries);
    }
  }

  LayerEntry entryOf(Cell cell, Key key) {
    return new LayerEntry(
        key, cell.value, cell.is(Cell.LIST), cell.is(Cell.SECRET), sourceOf(cell), cell.line);
  }

  String sourceOf(Cell cell) {
    return cell.place == null ? name : cell.place;
  }

  /** Says whether two lists of layers hold the same entries from the same places. */
  public static boolean sameContent(List<Layer> a, List<Layer> b) {
    if (a.size() != b.size()) {
      return false;
    }
    for (int i = 0; i < a.size(); i++) {
      if (!a.get(i).root.sameAs(b.get(i).root)) {
        return false;
      }
    }
    return true;
  }
}
