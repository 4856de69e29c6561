package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.bindings.Bindings;
import dev.lamina.runtime.internal.bindings.BoundReaders;
import dev.lamina.runtime.internal.override.PersistedOverrides;
import dev.lamina.runtime.internal.readers.CodeReads;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tree as operators see it, and the verdicts on its keys. It is built when someone asks. */
public final class OperatorView {
  private record Built(Snapshot own, Snapshot view) {}

  private final Supplier<Snapshot> current;
  private final List<KeyReaders> readers;
  private final List<ObservedSource> observed = new CopyOnWriteArrayList<>();
  private final Set<String> blindSpots = new CopyOnWriteArraySet<>();
  private final CodeReads codeReads;
  private volatile @Nullable Built built;

  private OperatorView(Supplier<Snapshot> current, KeyReaders bindings, CodeReads codeReads) {
    this.current = current;
    this.codeReads = codeReads;
    this.readers = List.of(bindings, codeReads);
  }

  public static OperatorView of(
      Supplier<Snapshot> current, Bindings bindings, CodeReads codeReads) {
    return new OperatorView(current, new BoundReaders(bindings), codeReads);
  }

  public void observe(ObservedSource source) {
    observed.add(source);
    built = null;
  }

  /** Notes reads that Lamina can't see, of which every {@code unread} then tells. */
  public void addBlindSpot(String words) {
    blindSpots.add(words);
  }

  /** Returns the tree with the observed sources in it. It must never be bound from. */
  public Snapshot snapshot() {
    Snapshot own = current.get();
    Built known = built;
    if (known == null || known.own != own) {
      List<Layer> layers = own.layers();
      for (ObservedSource source : observed) {
        layers = source.arrange(layers, key -> !verdictsOf(readers, own.node(key)).isEmpty());
      }
      known = new Built(own, layers.equals(own.layers()) ? own : own.shownAs(layers));
      built = known;
    }
    return known.view;
  }

  public List<SourceStatus> observedStatuses() {
    return observed.stream().flatMap(source -> source.statuses().stream()).toList();
  }

  /** Says where Lamina has looked for the app's own configuration. */
  public List<String> placesSearched() {
    return observed.stream().map(ObservedSource::placesSearched).toList();
  }

  /**
   * Returns a verdict for each reader of a key, and {@code unread} with the nearest if it has none.
   */
  public List<Verdict> verdicts(Key key) {
    List<Verdict> verdicts = knownVerdicts(key);
    if (!verdicts.isEmpty()
        || (snapshot().node(key).hasChildren() && !snapshot().node(key).isList())) {
      return verdicts;
    }
    Set<Key> read = new LinkedHashSet<>();
    allReaders().forEach(one -> one.addKeysRead(read));
    String nearest = Nearest.to(key.toString(), read.stream().map(Key::toString).toList());
    return List.of(unread().withNote(nearest == null ? "" : "did you mean " + nearest + "?"));
  }

  /**
   * As {@link #verdicts}, without the search for the nearest key, which is too slow for them all.
   */
  public List<Verdict> briefVerdicts(Key key) {
    List<Verdict> verdicts = knownVerdicts(key);
    return verdicts.isEmpty() ? List.of(unread()) : verdicts;
  }

  private Verdict unread() {
    return Verdict.unread(
        "nothing that Lamina knows of has read it", String.join("; ", blindSpots()));
  }

  public List<String> blindSpots() {
    List<String> all = new ArrayList<>(blindSpots);
    if (codeReads.isFull()) {
      all.add("reads by code are recorded for the first 10,000 keys only");
    }
    return all;
  }

  private List<Verdict> knownVerdicts(Key key) {
    Node node = current.get().node(key);
    List<Verdict> verdicts = verdictsOf(readers, node);
    for (Key built : node.snapshot().keysBuiltFrom(key)) {
      for (Verdict verdict : verdictsOf(readers, node.snapshot().node(built))) {
        if (verdict.kind() != Verdict.Kind.UNREAD) {
          verdicts.add(verdict.withNote("through " + built));
        }
      }
    }
    if (key.startsWith(Key.of("Lamina")) && verdicts.isEmpty()) {
      verdicts.add(
          Verdict.needsRestart("Lamina itself", "some of its settings take effect sooner"));
    }
    if (node.kind() == Layer.Kind.OVERRIDES && !PersistedOverrides.isOrigin(node.source())) {
      verdicts.replaceAll(
          verdict ->
              verdict.kind() == Verdict.Kind.NEEDS_RESTART && !verdict.followsChanges()
                  ? verdict.withNote("a restart drops this override")
                  : verdict);
    }
    observed.forEach(source -> source.addVerdicts(node, verdicts));
    return verdicts;
  }

  private static List<Verdict> verdictsOf(List<KeyReaders> readers, Node node) {
    List<Verdict> verdicts = new ArrayList<>();
    readers.forEach(one -> one.addVerdicts(node, verdicts));
    return verdicts;
  }

  private List<KeyReaders> allReaders() {
    return Stream.concat(readers.stream(), observed.stream()).toList();
  }

  /**
   * Returns those of the nodes that a file of Lamina's sets, and of which no read has been seen.
   */
  public List<Node> unreadAmong(List<Node> nodes) {
    return nodes.stream()
        .filter(node -> node.isSetIn(Layer.Kind.FILE))
        .filter(
            node ->
                knownVerdicts(node.key()).stream()
                    .allMatch(verdict -> verdict.kind() == Verdict.Kind.UNREAD))
        .toList();
  }
}
