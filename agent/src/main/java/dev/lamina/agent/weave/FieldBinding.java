package dev.lamina.agent.weave;

import dev.lamina.agent.api.ApiCopy;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.live.Binding;
import dev.lamina.runtime.internal.live.BindingStatus;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.view.LiveValue;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One setting of one class, for all of its instances. */
final class FieldBinding extends Binding<Object> {
  private final WovenClass owner;
  private final SettingField setting;

  /** The woven field that holds the default, if the setting is live. */
  private final @Nullable Field fallback;

  /** For a {@code Live<T>} field, what follows the changes in place of this. */
  private final @Nullable LiveValue<?> handle;

  /** The configured value, or null where the default holds. */
  volatile @Nullable Object value;

  /** The owner's version at the last change, or 0. */
  int changedAt;

  boolean isRegistered;

  private volatile boolean checksDefault;
  private volatile @Nullable Object staticDefault;

  /** The text that a bound-once field was bound from. */
  private String boundFrom = "";

  private volatile @Nullable Fault needsRestart;

  FieldBinding(
      WovenClass owner,
      SettingField setting,
      @Nullable Field fallback,
      @Nullable LiveValue<?> handle) {
    super(List.of(setting.key()));
    this.owner = owner;
    this.setting = setting;
    this.fallback = fallback;
    this.handle = handle;
  }

  boolean isStatic() {
    return Modifier.isStatic(setting.field().getModifiers());
  }

  boolean isLive() {
    return fallback != null;
  }

  /** Returns what the engine is to keep up to date. */
  Binding<?> follower() {
    return handle == null ? this : handle;
  }

  /** Ends the first binding. From now on, a commit is a change. */
  void registered() {
    synchronized (owner) {
      isRegistered = true;
    }
    if (handle != null) {
      value = ApiCopy.adapt(handle, setting.field().getType());
    }
  }

  /** A static field's default is known, so the constraints hold for it too. */
  void noteStaticDefault(Snapshot snapshot, Binder binder) {
    if (isStatic() && setting.isAssigned() && !setting.member().constraints().isEmpty()) {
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
    Node node = snapshot.node(setting.key());
    String text = appendText(node, new StringBuilder()).toString();
    synchronized (owner) {
      boundFrom = owner.commit(this, bound) ? text : boundFrom;
      String message = "has changed, but " + setting.name() + " is bound once; restart to apply it";
      needsRestart =
          text.equals(boundFrom)
              ? null
              : Fault.warning(node.place(), node.key().toString(), message);
    }
  }

  private static StringBuilder appendText(Node node, StringBuilder text) {
    text.append(node.key().canonical()).append('\0').append(node.value()).append('\0');
    for (Node child : node.children()) {
      appendText(child, text);
    }
    return text;
  }

  void writeTo(@Nullable Object instance) {
    try {
      setting.field().set(instance, expectedIn(instance));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(setting.name() + " was opened, but can't be written", e);
    }
  }

  private @Nullable Object expectedIn(@Nullable Object instance) {
    Object configured = value;
    return configured != null || fallback == null ? configured : read(fallback, instance);
  }

  private @Nullable Object read(Field field, @Nullable Object instance) {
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
  protected @Nullable ClassLoader loader() {
    return setting.field().getDeclaringClass().getClassLoader();
  }

  @Override
  protected BindingStatus status() {
    return new BindingStatus(
        setting.name(),
        setting.key().toString(),
        setting.field().getGenericType().getTypeName(),
        isLive() ? "live" : "once",
        state());
  }

  private String state() {
    List<? extends @Nullable Object> holders = isLive() ? owner.readableHolders(this) : List.of();
    long differing = holders.stream().filter(this::differsIn).count();
    if (differing > 0) {
      String where = isStatic() ? "" : " in " + differing + " of " + holders.size() + " instances";
      return "differs: written by the app" + where;
    } else if (needsRestart != null) {
      return "needs restart";
    }
    return isDegraded() ? "last good value" : value == null ? "default" : "current";
  }

  /** By identity, so that looking at the bindings runs none of the app's code. */
  private boolean differsIn(@Nullable Object instance) {
    Object actual = read(setting.field(), instance);
    Object expected = expectedIn(instance);
    boolean isPlain = setting.field().getType().isPrimitive() || actual instanceof String;
    return isPlain ? !Objects.equals(actual, expected) : actual != expected;
  }
}
