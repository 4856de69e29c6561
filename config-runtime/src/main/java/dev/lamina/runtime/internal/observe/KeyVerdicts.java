package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.override.FleetOverrides;
import dev.lamina.runtime.internal.override.PersistedOverrides;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the keys of one version of the tree mean for their readers. */
public final class KeyVerdicts {
  private static final int MOST_ITEMS_NAMED = 10;

  private final Snapshot own;
  private final Snapshot view;
  private final List<KeyReaders> ownReaders;
  private final KeyReaders observed;
  private final Verdict unread;
  private @Nullable List<String> keysRead;

  KeyVerdicts(
      Snapshot own,
      Snapshot view,
      List<KeyReaders> ownReaders,
      KeyReaders observed,
      List<String> blindSpots) {
    this.own = own;
    this.view = view;
    this.ownReaders = ownReaders;
    this.observed = observed;
    this.unread =
        Verdict.unread("nothing that Lamina knows of has read it", String.join("; ", blindSpots));
  }

  /** Returns the tree as operators see it. */
  public Snapshot view() {
    return view;
  }

  /**
   * Returns a verdict for each reader of a key, and {@code unread} with the nearest if it has none.
   */
  public List<Verdict> of(Key key) {
    String items =
        own.node(key).children().stream()
            .filter(
                item -> item.kind() == Layer.Kind.OVERRIDES && Names.index(item.key().name()) >= 0)
            .limit(MOST_ITEMS_NAMED)
            .map(item -> item.key().toString())
            .collect(Collectors.joining(", "));
    String note = items.isEmpty() ? "" : "with the overrides of " + items;
    return withNearest(key).stream().map(verdict -> verdict.withNote(note)).toList();
  }

  private List<Verdict> withNearest(Key key) {
    List<Verdict> verdicts = known(key);
    if (!verdicts.isEmpty() && !key.startsWith(Key.of("Logging"))) {
      // There may be further readers. Loggers are found whenever they were made.
      verdicts.add(verdicts.remove(verdicts.size() - 1).withNote(unread.note()));
    }
    Node shown = view.node(key);
    if (!verdicts.isEmpty() || (shown.hasChildren() && !shown.isList() && shown.value() == null)) {
      return verdicts;
    }
    for (LayerEntry entry : shown.entries()) {
      if (entry.source().startsWith("-D")) {
        String name = entry.source().substring(2);
        return List.of(
            unread.withNote("to change the system property, set SystemProperties:" + name));
      }
    }
    String nearest = Nearest.to(key.toString(), keysRead());
    return List.of(unread.withNote(nearest == null ? "" : "did you mean " + nearest + "?"));
  }

  private List<String> keysRead() {
    if (keysRead == null) {
      Set<Key> keys = new LinkedHashSet<>();
      ownReaders.forEach(readers -> readers.addKeysRead(keys));
      observed.addKeysRead(keys);
      keysRead = keys.stream().map(Key::toString).toList();
    }
    return keysRead;
  }

  /** As {@link #of}, without the search for the nearest key, which is too slow for them all. */
  public List<Verdict> briefOf(Key key) {
    List<Verdict> verdicts = known(key);
    return verdicts.isEmpty() ? List.of(unread) : verdicts;
  }

  private List<Verdict> known(Key key) {
    Node node = own.node(key);
    List<Verdict> verdicts = ofOwnReaders(node);
    Node shown = view.node(key);
    if (shown.value() != null && !shown.value().equals(node.value())) {
      String instead = node.value() == null ? "no value" : "the value of " + node.place();
      verdicts.replaceAll(verdict -> verdict.withNote("Lamina gives it " + instead));
    }
    for (Key built : own.keysBuiltFrom(key)) {
      for (Verdict verdict : ofOwnReaders(own.node(built))) {
        if (verdict.kind() != Verdict.Kind.UNREAD) {
          verdicts.add(verdict.withNote("through " + built));
        }
      }
    }
    if (key.startsWith(Key.of("Lamina")) && verdicts.isEmpty()) {
      verdicts.add(
          Verdict.needsRestart("Lamina itself", "some of its settings take effect sooner"));
    }
    verdicts.replaceAll(verdict -> withNoteIfRestartDropsOverride(verdict, node));
    observed.addVerdicts(node, verdicts);
    return verdicts;
  }

  /** Says of a reader that would get an override only by a restart that the restart drops it. */
  public static Verdict withNoteIfRestartDropsOverride(Verdict verdict, Node node) {
    if (node.kind() != Layer.Kind.OVERRIDES
        || PersistedOverrides.isOrigin(node.source())
        || verdict.kind() != Verdict.Kind.NEEDS_RESTART
        || verdict.followsChanges()) {
      return verdict;
    }
    return verdict.withNote(
        FleetOverrides.gives(node)
            ? "what is read at start never gets the fleet's value, which comes later"
            : "a restart drops this override");
  }

  private List<Verdict> ofOwnReaders(Node node) {
    List<Verdict> verdicts = new ArrayList<>();
    ownReaders.forEach(readers -> readers.addVerdicts(node, verdicts));
    return verdicts;
  }

  /** Returns those of the view's nodes that a file sets, and of which no read has been seen. */
  public List<Node> unreadAmong(List<Node> nodes) {
    return nodes.stream()
        .filter(
            node ->
                Stream.of(Layer.Kind.FILE, Layer.Kind.OBSERVED, Layer.Kind.OTHER_CONTEXT)
                    .anyMatch(node::isSetIn))
        .filter(
            node ->
                known(node.key()).stream()
                    .allMatch(verdict -> verdict.kind() == Verdict.Kind.UNREAD))
        .toList();
  }
}
