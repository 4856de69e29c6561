package dev.lamina.runtime.internal.view;

import dev.lamina.Change;
import dev.lamina.Config;
import dev.lamina.Explanation;
import dev.lamina.Live;
import dev.lamina.Overrides;
import dev.lamina.Problem;
import dev.lamina.Subscription;
import dev.lamina.TypeOf;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.Provenance;
import dev.lamina.runtime.internal.tree.Children;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A section of an engine's tree, either following it or fixed at one snapshot. */
public class ConfigView implements Config {
  private final Engine engine;
  private final TypedReads reads;
  private final @Nullable Snapshot fixed;

  /** The section's key, or empty text. */
  private final String prefix;

  /** Creates the view of the whole tree. */
  public ConfigView(Engine engine) {
    this(engine, new TypedReads(engine), null, "");
  }

  private ConfigView(Engine engine, TypedReads reads, @Nullable Snapshot fixed, String prefix) {
    this.engine = engine;
    this.reads = reads;
    this.fixed = fixed;
    this.prefix = prefix;
  }

  private Snapshot tree() {
    return fixed == null ? engine.snapshot() : fixed;
  }

  static String join(String prefix, String key) {
    if (prefix.isEmpty() || key.isEmpty()) {
      return prefix.isEmpty() ? key : prefix;
    }
    return key.startsWith("[") ? prefix + key : prefix + ":" + key;
  }

  /** Returns the node of a key in this section. */
  final Node node(String key) {
    return tree().node(Key.of(join(prefix, key)));
  }

  private @Nullable String text(String key) {
    String whole = join(prefix, key);
    Snapshot tree = tree();
    String cached = tree.cachedText(whole);
    return cached != null ? cached : firstText(tree, whole);
  }

  private @Nullable String firstText(Snapshot tree, String key) {
    Key parsed = Key.of(key);
    engine.noteRead(parsed, null);
    return tree.firstText(key, parsed);
  }

  /** Returns the node of a key that the app is reading as a type. */
  private Node nodeToRead(String key, Shape shape) {
    Node node = node(key);
    engine.noteRead(node.key(), shape);
    return node;
  }

  @Override
  public final String get(String key) {
    String text = text(key);
    return text != null ? text : get(key, String.class);
  }

  @Override
  public final <T> T get(String key, Class<T> type) {
    return get(key, (Type) type);
  }

  @Override
  public final <T> T get(String key, TypeOf<T> type) {
    return get(key, type.type());
  }

  /** The methods that take a plain {@link Type} also serve copies of the API in other loaders. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public final <T> T get(String key, Type type) {
    Binder binder = reads.binder();
    Shape shape = reads.shapeOf(type);
    Object value = binder.require(shape, nodeToRead(key, shape));
    reads.finish(binder);
    return (T) Objects.requireNonNull(value);
  }

  @Override
  public final Optional<String> find(String key) {
    return Optional.ofNullable(text(key));
  }

  @Override
  public final <T> Optional<T> find(String key, Class<T> type) {
    return find(key, (Type) type);
  }

  @Override
  public final <T> Optional<T> find(String key, TypeOf<T> type) {
    return find(key, type.type());
  }

  @SuppressWarnings("unchecked")
  public final <T> Optional<T> find(String key, Type type) {
    Binder binder = reads.binder();
    Shape shape = reads.shapeOf(type);
    Object value = binder.ifSet(shape, nodeToRead(key, shape));
    reads.finish(binder);
    return Optional.ofNullable((T) value);
  }

  @Override
  public final String connectionString(String name) {
    return get("ConnectionStrings:" + name);
  }

  @Override
  public final Config section(String key) {
    return new ConfigView(engine, reads, fixed, join(prefix, key));
  }

  @Override
  public final List<String> children() {
    return children("");
  }

  @Override
  public final List<String> children(String key) {
    Node section = node(key);
    Listing listing = section.key().isRoot() ? engine.listing() : Listing.ALL;
    return Children.named(section, true).stream()
        .flatMap(ConfigView::withAddresses)
        .filter(listing::shows)
        .map(child -> nameOf(child, section))
        .toList();
  }

  /** In "db1:5432" and "https://a.example" the colon starts no level, as it does in "pool:size". */
  private static Stream<Node> withAddresses(Node child) {
    List<Node> parts = Children.named(child, false);
    boolean areAddresses =
        child.value() == null
            && !parts.isEmpty()
            && !child.at(Key.of("0")).exists()
            && parts.stream()
                .map(part -> part.key().prefix(child.key().depth() + 1))
                .allMatch(
                    start ->
                        start.followsColonInName() && start.name().matches("//.*|\\d{2,5}(/.*)?"));
    return areAddresses ? parts.stream().flatMap(ConfigView::withAddresses) : Stream.of(child);
  }

  /** Brackets stay only around a name that would be read as something else without them. */
  private static String nameOf(Node child, Node section) {
    String bare = child.key().dottedBelow(section.key().depth());
    boolean isReadBack = !bare.contains("[") && !bare.contains("\"");
    return isReadBack || !child.key().isEnclosed() ? bare : "[" + bare + "]";
  }

  @Override
  public final Explanation explain(String key) {
    return new Provenance(engine.explain(tree(), Key.of(join(prefix, key))));
  }

  @Override
  public final <T> T bind(String key, T target) {
    Binder binder = reads.binder();
    Shape shape = reads.shapeOf(target.getClass());
    binder.into(target, shape, nodeToRead(key, shape));
    reads.finish(binder);
    return target;
  }

  @Override
  public final <T> T inject(T target) {
    new Injection(engine, reads, tree(), prefix)
        .fill(target.getClass(), target, fixed == null && prefix.isEmpty());
    return target;
  }

  @Override
  public final void inject(Class<?> type) {
    new Injection(engine, reads, tree(), prefix).fill(type, null, true);
  }

  @Override
  public final <T> Live<T> live(String key, Class<T> type) {
    return live(key, (Type) type);
  }

  @Override
  public final <T> Live<T> live(String key, TypeOf<T> type) {
    return live(key, type.type());
  }

  public final <T> Live<T> live(String key, Type type) {
    Shape shape = reads.shapeOf(type);
    LiveValue<T> live =
        new LiveValue<>(
            engine,
            Key.of(join(prefix, key)),
            shape,
            type,
            (candidate, binder) ->
                binder.require(
                    shape, (fixed == null ? candidate : fixed).node(Key.of(join(prefix, key)))));
    engine.bindings().register(List.of(live));
    return live;
  }

  @Override
  public final Config snapshot() {
    return at(tree());
  }

  final Config at(Snapshot snapshot) {
    return new ConfigView(engine, reads, snapshot, prefix);
  }

  @Override
  public final Subscription onChange(Consumer<Change> listener) {
    return onChange("", listener);
  }

  @Override
  public final Subscription onChange(String key, Consumer<Change> listener) {
    Key watched = Key.of(join(prefix, key));

    return engine
        .listeners()
        .add(
            watched,
            event -> {
              List<Key> keys = fixed == null ? event.changedAtOrBelow(watched) : List.of();
              return keys.isEmpty() ? null : new ChangeCall(this, listener, keys, event);
            });
  }

  /** Returns a key of the whole tree as this section spells it. */
  final String relative(Key key) {
    return key.below(Key.of(prefix).depth());
  }

  @Override
  public final Overrides overrides() {
    return new AppOverrides(engine.overrides(), prefix);
  }

  @Override
  public final String environment() {
    return engine.environment();
  }

  @Override
  public final List<Problem> problems() {
    return List.copyOf(engine.problems());
  }

  /** Names no value, since configurations end up in logs. */
  @Override
  public final String toString() {
    return "Config[" + environment() + (prefix.isEmpty() ? "" : ", " + prefix) + "]";
  }
}
