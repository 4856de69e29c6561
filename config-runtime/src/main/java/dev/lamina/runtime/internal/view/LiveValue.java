package dev.lamina.runtime.internal.view;

import dev.lamina.ConfigException;
import dev.lamina.Live;
import dev.lamina.Subscription;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Event;
import dev.lamina.runtime.internal.notify.Listeners;
import dev.lamina.runtime.internal.readers.KeyCoverage;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link Live}: a binding that keeps its value for the asking. */
public final class LiveValue<T> extends Binding<Object> implements Live<T> {
  interface Reader {
    @Nullable Object read(Snapshot candidate, Binder binder);
  }

  private final Engine engine;
  private final String name;
  private final String typeName;
  private final Shape shape;
  private final Reader reader;

  /** Null unless it is the value of a field. */
  private final @Nullable SettingField setting;

  /** The class that has the field, or else the bound type. */
  private final Type owner;

  /** Registering sets it, before anyone has this object. It is null again only in a vacancy. */
  private volatile @Nullable T value;

  LiveValue(Engine engine, Key key, Shape shape, Type type, Reader reader) {
    super(List.of(key));
    this.engine = engine;
    this.name = "Live<" + type.getTypeName() + ">";
    this.typeName = type.getTypeName();
    this.shape = shape;
    this.owner = type;
    this.reader = reader;
    this.setting = null;
  }

  private LiveValue(Engine engine, SettingField setting) {
    super(setting.keys());
    this.engine = engine;
    this.name = setting.name();
    this.shape = setting.member().shape();
    this.typeName = shape.type().getName();
    this.owner = setting.field().getDeclaringClass();
    this.reader = setting::bind;
    this.setting = setting;
  }

  /** Returns the value for a field of type {@code Live<T>}. It still has to be registered. */
  public static LiveValue<?> of(SettingField setting, Engine engine) {
    return new LiveValue<>(engine, setting);
  }

  @Override
  public T get() {
    T known = value;
    if (known == null) {
      throw new ConfigException(vacancy());
    }
    return known;
  }

  @Override
  protected @Nullable Object prepare(Snapshot candidate, Binder binder) {
    return reader.read(candidate, binder);
  }

  @Override
  @SuppressWarnings("unchecked")
  protected void commit(@Nullable Object bound, Snapshot snapshot) {
    value = (T) Objects.requireNonNull(bound);
  }

  @Override
  @SuppressWarnings("unchecked")
  protected void commitForTest(@Nullable Object bound, Snapshot snapshot) {
    value = (T) bound;
  }

  @Override
  protected @Nullable ClassLoader loader() {
    return loaderOf(owner);
  }

  private static @Nullable ClassLoader loaderOf(Type type) {
    if (type instanceof ParameterizedType generic) {
      for (Type argument : generic.getActualTypeArguments()) {
        ClassLoader loader = loaderOf(argument);
        if (loader != null) {
          return loader;
        }
      }
      return loaderOf(generic.getRawType());
    }
    return type instanceof Class<?> plain ? plain.getClassLoader() : null;
  }

  @Override
  protected void addVerdicts(Node node, List<Verdict> verdicts) {
    if (coverage().covers(node.key())) {
      verdicts.add(applied(name, ""));
    }
  }

  @Override
  protected Collection<Key> keysRead() {
    return coverage().keys();
  }

  private KeyCoverage coverage() {
    return setting == null ? KeyCoverage.of(keys().get(0), shape) : KeyCoverage.of(setting);
  }

  @Override
  protected @Nullable SettingField setting() {
    return setting;
  }

  @Override
  protected List<? extends @Nullable Object> heldValues() {
    return Stream.ofNullable(value).toList();
  }

  @Override
  protected BindingStatus status() {
    String state = isDegraded() ? "last good value" : "current";
    return new BindingStatus("Live", keys().get(0).toString(), typeName, "live", state);
  }

  @Override
  public Subscription onChange(BiConsumer<? super T, ? super T> listener) {
    return engine
        .listeners()
        .add(
            keys().get(0),
            new Listeners.Filter() {
              private @Nullable T last = value;

              @Override
              public Listeners.@Nullable Call callFor(Event event) {
                T before = last;
                T after = value;
                if (before == after || after == null || !event.refusal().isEmpty()) {
                  return null;
                }
                last = after;
                return new Transition<>(listener, before == null ? after : before, after);
              }
            });
  }

  private record Transition<T>(BiConsumer<? super T, ? super T> listener, T before, T after)
      implements Listeners.Call {
    @Override
    public boolean isNews() {
      return !Objects.deepEquals(before, after);
    }

    @Override
    public void run() {
      listener.accept(before, after);
    }

    @Override
    @SuppressWarnings("unchecked")
    public Listeners.Call joinedWith(Listeners.Call later) {
      return new Transition<>(listener, before, ((Transition<T>) later).after);
    }
  }

  /** Names no value, since it may be a secret. */
  @Override
  public String toString() {
    return "Live[" + keys().get(0) + "]";
  }
}
