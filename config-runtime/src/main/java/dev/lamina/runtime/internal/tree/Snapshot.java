package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.KeyGraph;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.placeholders.Expander;
import dev.lamina.runtime.internal.placeholders.Expansion;
import dev.lamina.runtime.internal.placeholders.Expansions;
import dev.lamina.runtime.internal.placeholders.Values;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One immutable version of the whole tree: the layers, and what their placeholders expand to. */
public final class Snapshot implements Values {
  private static final int CACHED_KEYS = 100_000;

  final Layer[] layers;
  final TreeRules rules;
  final Expansions expansions;
  final Set<Key> keysWithAppText;

  /** Null but in the operators' tree of an app that has several. */
  final @Nullable OtherContexts otherContexts;

  private final List<Layer> followed;
  private final List<Fault> faults = new ArrayList<>(0);
  private final Node root;
  private final ConcurrentHashMap<String, String> texts = new ConcurrentHashMap<>();

  /** Lays the layers over each other, lowest first. */
  public Snapshot(List<Layer> layers, TreeRules rules) {
    this(layers, rules, null);
  }

  /**
   * Returns a snapshot with other files and stores below the process's layers and the overrides.
   */
  public Snapshot withSources(List<Layer> sources) {
    List<Layer> all = new ArrayList<>(sources);
    all.addAll(layersOf(Layer.Kind.PROCESS, Layer.Kind.OVERRIDES));
    return next(all);
  }

  /** Returns a snapshot with other overrides. It reuses the placeholders that they don't affect. */
  public Snapshot withOverrides(List<Layer> overrides) {
    List<Layer> all = belowOverrides();
    all.addAll(overrides);
    all.addAll(followed);
    return next(all);
  }

  /** Returns it as a start would have it, which comes before the fleet's overrides. */
  public Snapshot withoutFleet() {
    List<Layer> overrides = layersOf(Layer.Kind.OVERRIDES);
    for (int i = 0; i < overrides.size(); i++) {
      if (overrides.get(i).name().equals(Layer.FLEET)) {
        overrides.remove(i);
        return withOverrides(overrides);
      }
    }
    return this;
  }

  /**
   * Returns other layers for operators to look at. A placeholder has the value that it has in this
   * snapshot, unless the app's text for its key is given.
   */
  public Snapshot shownAs(List<Layer> shown, Map<Key, AppText> appTexts, OtherContexts others) {
    return new Snapshot(shown, this, appTexts, others);
  }

  private Snapshot(
      List<Layer> shown, Snapshot real, Map<Key, AppText> appTexts, OtherContexts others) {
    this.layers = shown.toArray(new Layer[0]);
    this.followed = List.of();
    this.rules = real.rules;
    this.keysWithAppText = appTexts.keySet();
    this.otherContexts = others.isEmpty() ? null : others;
    this.expansions = appTexts.isEmpty() ? real.expansions : new Expansions();
    this.root = Node.rootOf(this);
    if (!appTexts.isEmpty()) {
      for (Layer layer : real.layers) {
        for (Key key : layer.templates) {
          if (node(key).place().equals(real.node(key).place())) {
            expansions.share(key, real.expansions);
          }
        }
      }
      expansions.addAll(appTexts, this);
    }
  }

  /** Returns the keys whose values are built from a key, through any number of placeholders. */
  public Set<Key> keysBuiltFrom(Key key) {
    Set<Key> found = KeyGraph.reachable(List.of(key), expansions::usersOf);
    found.remove(key);
    return found;
  }

  private Snapshot next(List<Layer> nextLayers) {
    return new Snapshot(nextLayers, rules, this);
  }

  private Snapshot(List<Layer> layers, TreeRules rules, @Nullable Snapshot earlier) {
    List<Layer> used = new ArrayList<>(layers.size());
    boolean hasTemplates = false;
    this.followed = new ArrayList<>(0);
    this.keysWithAppText = Set.of();
    this.otherContexts = null;
    for (Layer layer : layers) {
      if (layer.kind() == Layer.Kind.FOLLOWED) {
        followed.add(layer);
      } else if (layer.size > 0
          || (layer.kind() == Layer.Kind.FILE && layer.root.childCount() > 0)) {
        used.add(layer);
        hasTemplates |= !layer.templates.isEmpty();
      }
    }
    this.layers = used.toArray(new Layer[0]);
    this.rules = rules;
    this.root = Node.rootOf(this);
    if (hasTemplates
        && earlier != null
        && earlier.faults.isEmpty()
        && earlier.belowOverrides().equals(belowOverrides())) {
      expansions = earlier.expansions.next(keysThatDifferFrom(earlier));
      new Expander(this, expansions, faults).expand(expansions.affected());
      return;
    }
    expansions = new Expansions();
    if (hasTemplates) {
      Expander expander = new Expander(this, expansions, faults);
      for (Layer layer : used) {
        expander.expand(templatesOf(layer));
      }
    }
  }

  /** Returns the keys at which a layer's values with placeholders may be in effect. */
  List<Key> templatesOf(Layer layer) {
    if (!rules.splitsAtUnderscores() || !layer.hasVariableNames) {
      return layer.templates;
    }
    List<Key> keys = new ArrayList<>(layer.templates);
    keys.addAll(UnderscoreNames.keysOfAll(layer.templates));
    return keys;
  }

  /** Returns the layers of these kinds, lowest first. */
  public List<Layer> layersOf(Layer.Kind... kinds) {
    List<Layer> found = new ArrayList<>(layers.length);
    for (Layer layer : layers) {
      for (Layer.Kind kind : kinds) {
        if (layer.kind() == kind) {
          found.add(layer);
        }
      }
    }
    return found;
  }

  private List<Layer> belowOverrides() {
    return layersOf(Layer.Kind.FILE, Layer.Kind.STORE, Layer.Kind.PROCESS);
  }

  private List<Key> keysThatDifferFrom(Snapshot earlier) {
    List<Key> keys = new ArrayList<>();
    new DifferingKeys() {
      @Override
      void visit(Node before, Node after, boolean isReordered) {
        keys.add(after.key());
      }
    }.walk(earlier.root, root);
    return keys;
  }

  /** Returns the placeholder cycles and exceeded limits. With any, this must not be published. */
  public List<Fault> faults() {
    return faults;
  }

  /** Adds a warning for each value in effect whose placeholder may have been meant otherwise. */
  public void addDoubts(List<Fault> problems) {
    for (Key key : expansions.doubted()) {
      Node node = node(key);
      Expansion expansion = node.expansion();
      String doubt = expansion == null ? null : expansion.doubt();
      if (doubt != null) {
        problems.add(Fault.doubt(node.place(), SafeText.brief(key.toString()), doubt));
      }
    }
  }

  /**
   * Expands text that is in no layer, such as a default. What nothing resolves stays as written.
   *
   * @param lookedAt gets each key on which the result depends, whether or not it is set
   */
  public String expand(String text, Key at, Set<Key> lookedAt) {
    return text.contains("${")
        ? new Expander(this, expansions, new ArrayList<>()).expandText(text, node(at), lookedAt)
        : text;
  }

  @Override
  public @Nullable String ofProcess(String name) {
    String variable = rules.variables().get(name);
    return variable != null ? variable : rules.properties().get(name);
  }

  @Override
  public boolean namesSecret(String word) {
    return rules.secrets().namesSecret(word);
  }

  public List<Layer> layers() {
    return List.of(layers);
  }

  /** Returns the layers of the kind {@code FOLLOWED}, which are not among the others. */
  public List<Layer> followed() {
    return followed;
  }

  public TreeRules rules() {
    return rules;
  }

  public Node root() {
    return root;
  }

  /** Returns the node of a key, whether or not it exists. */
  @Override
  public Node node(Key key) {
    return root.at(key);
  }

  /** Returns the value of a key. */
  public @Nullable String text(String key) {
    return node(Key.of(key)).value();
  }

  /** Returns the value of a key if this spelling was used before, for one hash lookup. */
  public @Nullable String cachedText(String key) {
    return texts.get(key);
  }

  /** Makes the next read of each key a first one. */
  public void forgetTexts() {
    texts.clear();
  }

  /** Returns the value of a key, and keeps it under that spelling. */
  public @Nullable String firstText(String spelling, Key key) {
    String text = node(key).value();
    if (text != null && texts.size() < CACHED_KEYS) {
      texts.put(spelling, text);
    }
    return text;
  }
}
