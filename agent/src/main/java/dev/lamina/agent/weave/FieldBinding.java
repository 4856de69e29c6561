package dev.lamina.agent.weave;

import dev.lamina.ConfigException;
import dev.lamina.agent.api.ApiCopy;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.catalogue.Defaults;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.KeyCoverage;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.view.LiveValue;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One setting of one class, for all of its instances. */
class FieldBinding extends Binding<Object> {
  private static final int MOST_INSTANCES_SHOWN = 100;

  final BoundFields owner;
  final DeclaredSetting declared;
  private final SettingField setting;
  private final @Nullable Field fallback;

  /** For a {@code Live<T>} field, what follows the changes in place of this. */
  private final @Nullable LiveValue<?> handle;

  /** The configured value, or null where the default holds. */
  volatile @Nullable Object value;

  /** The owner's version at the last change, or 0. */
  int changedAt;

  /** Whether its first value has been handed to the class. From then on, a commit is a change. */
  boolean isInstalled;

  /**
   * What the initializer has assigned to a static field that is bound once, for tests to put back.
   */
  private volatile @Nullable Object assigned;

  private volatile boolean checksDefault;
  private volatile @Nullable Object staticDefault;

  /** The values at and below its key that a bound-once field was bound from. */
  private Map<Key, String> boundFrom = Map.of();

  volatile @Nullable Fault needsRestart;

  FieldBinding(BoundFields owner, DeclaredSetting declared, @Nullable LiveValue<?> handle) {
    super(declared.setting().keys());
    this.owner = owner;
    this.declared = declared;
    this.setting = declared.setting();
    this.fallback = declared.fallback();
    this.handle = handle;
  }

  static FieldBinding of(BoundFields owner, DeclaredSetting declared, Engine engine) {
    if (declared.writeState() != null) {
      return new RuleFieldBinding(owner, declared);
    }
    SettingField setting = declared.setting();
    return new FieldBinding(
        owner, declared, setting.isHandle() ? LiveValue.of(setting, engine) : null);
  }

  boolean isLive() {
    return fallback != null;
  }

  /** Returns what the engine is to keep up to date. */
  Binding<?> follower() {
    return handle == null ? this : handle;
  }

  /** Makes a {@code Live<T>} the field's value, once it is registered. */
  void prepareHandle() {
    if (handle != null) {
      value = ApiCopy.adapt(handle, setting.field().getType());
    }
  }

  /** A static field's default is known, so the constraints hold for it too. */
  void noteStaticDefault(Snapshot snapshot, Binder binder) {
    if (declared.isStatic() && setting.isAssigned() && !setting.member().constraints().isEmpty()) {
      staticDefault = read(fallback == null ? setting.field() : fallback, null);
      checksDefault = fallback != null;
      if (value == null) {
        setting.checkDefault(staticDefault, snapshot, binder);
      }
    }
  }

  @Override
  protected @Nullable Object prepare(Snapshot candidate, Binder binder) {
    Object bound = setting.bind(candidate, binder);
    // Whether a class initializes before or after the fleet's values arrive must make no
    // difference.
    Snapshot atStart = isLive() || binder.errors() > 0 ? candidate : candidate.withoutFleet();
    if (atStart != candidate) {
      bound = setting.bind(atStart, binder);
    }
    if (bound == null && checksDefault && binder.errors() == 0) {
      setting.checkDefault(staticDefault, candidate, binder);
    }
    return bound;
  }

  @Override
  protected void commit(@Nullable Object bound, Snapshot snapshot) {
    if (isLive()) {
      owner.commit(this, bound);
      return;
    }
    Map<Key, String> now = valuesAt(setting.nodeIn(snapshot.withoutFleet()));
    Map<Key, String> first;
    synchronized (owner) {
      boundFrom = owner.commit(this, bound) ? now : boundFrom;
      first = boundFrom;
    }
    needsRestart = now.equals(first) ? null : warningOfChange(first, now, snapshot);
  }

  /**
   * A test stands for a new start, so a field that is bound once is bound again, unless it is a
   * constant.
   */
  @Override
  protected void commitForTest(@Nullable Object bound, Snapshot snapshot) {
    boolean isConstant = declared.isStatic() && Modifier.isFinal(setting.field().getModifiers());
    if (isLive() || isConstant) {
      commit(bound, snapshot);
      return;
    }
    synchronized (owner) {
      value = bound;
      boundFrom = valuesAt(setting.nodeIn(snapshot));
      needsRestart = null;
      if (declared.isStatic() && !owner.readableHolders(this).isEmpty()) {
        Object zero = Array.get(Array.newInstance(setting.field().getType(), 1), 0);
        write(setting.field(), null, bound != null ? bound : assigned != null ? assigned : zero);
      }
    }
  }

  /** Returns what an initializer is to write in place of the value that it assigns. */
  final @Nullable Object choose(@Nullable Object own) {
    if (fallback == null && declared.isStatic()) {
      assigned = own;
    }
    Object configured = value;
    if (configured == null && !vacancy().isEmpty() && !declared.isStatic()) {
      throw ApiCopy.adapt(new ConfigException(vacancy()), declared.loader());
    }
    return configured == null ? own : configured;
  }

  /** Returns null if only keys have changed that its type does not take. */
  private @Nullable Fault warningOfChange(
      Map<Key, String> first, Map<Key, String> now, Snapshot snapshot) {
    KeyCoverage taken = declared.coverage();
    String message = "has changed, but " + setting.name() + " is bound once; restart to apply it";
    return Stream.concat(now.keySet().stream(), first.keySet().stream())
        .filter(key -> !Objects.equals(first.get(key), now.get(key)) && taken.covers(key))
        .findFirst()
        .map(key -> setting.nodeInEffectFor(snapshot.node(key)))
        .map(
            node ->
                Fault.warning(node.exists() ? node.place() : "", node.key().toString(), message))
        .orElse(null);
  }

  static Map<Key, String> valuesAt(Node section) {
    Map<Key, String> values = new LinkedHashMap<>();
    addValues(section, values);
    return values;
  }

  private static void addValues(Node node, Map<Key, String> values) {
    String text = node.isList() ? "\0" : node.value();
    if (text != null) {
      values.put(node.key(), text);
    }
    for (Node child : node.children()) {
      addValues(child, values);
    }
  }

  /** Gives a change to all that hold the field. The owner's monitor is held. */
  void writeChange(List<? extends @Nullable Object> holders) {
    for (Object holder : holders) {
      writeTo(holder);
    }
  }

  final void writeTo(@Nullable Object instance) {
    write(setting.field(), instance, expectedIn(instance));
  }

  final void writeDefaultTo(Object instance) {
    if (fallback != null) {
      write(setting.field(), instance, read(fallback, instance));
    }
  }

  final void write(Field field, @Nullable Object instance, @Nullable Object written) {
    try {
      field.set(instance, written);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(setting.name() + " was opened, but can't be written", e);
    }
  }

  private @Nullable Object expectedIn(@Nullable Object instance) {
    Object configured = value;
    return configured != null || fallback == null ? configured : read(fallback, instance);
  }

  final @Nullable Object read(Field field, @Nullable Object instance) {
    try {
      return field.get(instance);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(setting.name() + " was opened, but can't be read", e);
    }
  }

  @Override
  protected @Nullable Fault notice() {
    return needsRestart;
  }

  @Override
  protected @Nullable SettingField setting() {
    return declared.isByRule() ? null : setting;
  }

  @Override
  protected List<? extends @Nullable Object> heldValues() {
    if (needsRestart != null) {
      return List.of();
    }
    Object configured = value;
    return configured != null
        ? List.of(configured)
        : owner.readableHolders(this).stream()
            .limit(MOST_INSTANCES_SHOWN)
            .<@Nullable Object>map(
                holder ->
                    isLive() && differsIn(holder)
                        ? Defaults.Special.COMPUTED
                        : read(setting.field(), holder))
            .toList();
  }

  @Override
  protected @Nullable ClassLoader loader() {
    return declared.loader();
  }

  @Override
  protected BindingStatus status() {
    return declared.status(state());
  }

  @Override
  protected void addVerdicts(Node node, List<Verdict> verdicts) {
    if (declared.coverage().covers(node.key())) {
      verdicts.add(verdict());
    }
  }

  /** It reads the field back, so that it claims only what is so. */
  private Verdict verdict() {
    String name = setting.name();
    if (!isLive()) {
      return Verdict.needsRestart(name, "bound once");
    } else if (needsRestart != null) {
      return new Verdict(Verdict.Kind.NEEDS_RESTART, name, "it keeps its last value", true);
    }
    List<? extends @Nullable Object> holders = owner.readableHolders(this);
    long differing = holders.stream().filter(this::differsIn).count();
    if (holders.isEmpty()) {
      return Verdict.nextRead(
          name, declared.isStatic() ? "its class is initializing" : "no instance at present");
    } else if (differing == holders.size()) {
      return new Verdict(
          Verdict.Kind.NEEDS_RESTART,
          name,
          "the app has written a value of its own, which holds until the key changes",
          true);
    }
    return applied(
            name,
            differing == 0
                ? ""
                : "but for "
                    + differing
                    + " of "
                    + holders.size()
                    + " instances, which the app has written")
        .withNote(declared.isByRule() ? "code that has copied the value keeps its copy" : "");
  }

  @Override
  protected Collection<Key> keysRead() {
    return declared.coverage().keys();
  }

  private String state() {
    List<? extends @Nullable Object> holders = isLive() ? owner.readableHolders(this) : List.of();
    long differing = holders.stream().filter(this::differsIn).count();
    if (differing > 0) {
      String where =
          declared.isStatic() ? "" : " in " + differing + " of " + holders.size() + " instances";
      return "differs: written by the app" + where;
    } else if (needsRestart != null) {
      return "needs restart";
    }
    return isDegraded() ? "last good value" : value == null ? "default" : "current";
  }

  private boolean differsIn(@Nullable Object instance) {
    return !isSame(read(setting.field(), instance), expectedIn(instance));
  }

  /** Compares two values of the field, by identity where equals would be the app's code. */
  final boolean isSame(@Nullable Object a, @Nullable Object b) {
    boolean isPlain = setting.field().getType().isPrimitive() || a instanceof String;
    return isPlain ? Objects.equals(a, b) : a == b;
  }
}
