package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.text.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One immutable version of the whole tree: the layers, and what their placeholders expand to. */
public final class Snapshot {
  private static final int CACHED_KEYS = 100_000;

  final Layer[] layers;
  final TreeRules rules;
  final Map<Key, Expansion> expansions = new HashMap<>();
  private final List<Fault> faults = new ArrayList<>(0);
  private final Node root;
  private final ConcurrentHashMap<String, String> texts = new ConcurrentHashMap<>();

  /** Lays the layers over each other, lowest first. */
  public Snapshot(List<Layer> layers, TreeRules rules) {
    List<Layer> used = new ArrayList<>(layers.size());
    boolean hasTemplates = false;
    for (Layer layer : layers) {
      if (layer.size > 0) {
        used.add(layer);
        hasTemplates |= !layer.templates.isEmpty();
      }
    }
    this.layers = used.toArray(new Layer[0]);
    this.rules = rules;
    this.root = Node.rootOf(this);
    if (hasTemplates) {
      new Expander(this, faults).expandAll();
    }
  }

  /** Returns the placeholder cycles and exceeded limits. With any, this must not be published. */
  public List<Fault> faults() {
    return faults;
  }

  public List<Layer> layers() {
    return List.of(layers);
  }

  public TreeRules rules() {
    return rules;
  }

  public Node root() {
    return root;
  }

  /** Returns the node of a key, whether or not it exists. */
  public Node node(Key key) {
    return root.at(key);
  }

  /** Returns the value of a key. A spelling that was used before costs one hash lookup. */
  public @Nullable String text(String key) {
    String cached = texts.get(key);
    return cached != null ? cached : lookUp(key);
  }

  private @Nullable String lookUp(String key) {
    String text = node(Key.of(key)).value();
    if (text != null && texts.size() < CACHED_KEYS) {
      texts.put(key, text);
    }
    return text;
  }
}
