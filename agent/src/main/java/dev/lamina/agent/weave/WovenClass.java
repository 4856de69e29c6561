package dev.lamina.agent.weave;

import dev.lamina.ConfigException;
import dev.lamina.agent.api.ApiCopy;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.live.Binding;
import dev.lamina.runtime.internal.live.Engine;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.view.LiveValue;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one class, and the hooks that its woven initializers call. Each hook is a JDK
 * interface, because the class may be unable to see any of ours. The monitor orders changes against
 * constructors, and no code of the app runs under it.
 */
final class WovenClass
    implements BiFunction<@Nullable Object, Integer, @Nullable Object>,
        IntSupplier,
        Consumer<Object>,
        ObjIntConsumer<Object>,
        LongSupplier,
        Runnable {

  private final Class<?> type;
  private final Engine engine;
  private final List<Description> descriptions;

  /** Null for a field that a rule names but that can't be injected. */
  private final @Nullable FieldBinding[] slots;

  /** Null unless an instance field is live. */
  private @Nullable Instances instances;

  /** Counts the changes of live fields. */
  private volatile int version;

  /** Null once the class is initialized. Until then, any other thread's write would block. */
  private @Nullable Thread initializer = Thread.currentThread();

  /** Whether some settings are still to be bound. Only the initializing thread can see it true. */
  private boolean anyWaits;

  WovenClass(Class<?> type, String description, Engine engine) {
    this.type = type;
    this.engine = engine;
    this.descriptions = Description.decode(description);
    this.slots = new FieldBinding[descriptions.size()];
    List<Fault> errors = new ArrayList<>(0);
    for (int i = 0; i < slots.length; i++) {
      Fault fault = describe(i);
      if (fault != null && descriptions.get(i).is(Description.BY_RULE)) {
        engine.report(fault);
      } else if (fault != null) {
        errors.add(fault);
      }
    }
    try {
      bind(false, errors);
    } catch (ConfigException early) {
      // The class fails anyway, and its one exception should list the other settings' problems too.
      bindTheRest(early.problems().stream().map(Fault.class::cast).toList());
    }
  }

  private void bindTheRest(List<Fault> errors) {
    anyWaits = false;
    try {
      bind(true, errors);
    } catch (ConfigException e) {
      throw ApiCopy.adapt(e, type.getClassLoader());
    }
  }

  private void bind(boolean thoseThatWait, List<Fault> errors) {
    List<FieldBinding> chosen = new ArrayList<>();
    List<Binding<?>> required = new ArrayList<>();
    List<Binding<?>> byRule = new ArrayList<>(0);
    List<Binding<?>> all = new ArrayList<>();
    for (int i = 0; i < slots.length; i++) {
      FieldBinding slot = slots[i];
      Description described = descriptions.get(i);
      if (slot != null) {
        all.add(slot);
        if (described.is(Description.WAITS) == thoseThatWait) {
          chosen.add(slot);
          (described.is(Description.BY_RULE) ? byRule : required).add(slot.follower());
        }
      }
    }
    anyWaits = !thoseThatWait && chosen.size() < all.size();
    engine.bindings().register(required, anyWaits ? all : required, errors);
    if (!byRule.isEmpty()) {
      engine.bindings().registerTolerantly(byRule);
    }
    for (FieldBinding slot : chosen) {
      slot.registered();
    }
  }

  private @Nullable Fault describe(int slot) {
    Description described = descriptions.get(slot);
    String name = type.getName() + "#" + described.field();
    if (described.is(Description.CONSTANT)) {
      return Fault.error(name, described.key(), ScannedField.CONSTANT);
    }
    try {
      SettingField setting =
          new SettingField(
              open(described.field()),
              described.key(),
              described.is(Description.ASSIGNED),
              described.is(Description.ANNOTATED),
              engine.shapes());
      setting.declareSecrets(engine.snapshot().rules().secrets());
      Field fallback =
          described.is(Description.LIVE) ? open(Hooks.DEFAULT + described.field()) : null;
      if (fallback != null && !Modifier.isStatic(fallback.getModifiers()) && instances == null) {
        instances = new Instances(open(Hooks.BATCH), engine.scheduler());
      }
      LiveValue<?> handle = setting.isHandle() ? LiveValue.of(setting, engine) : null;
      slots[slot] = new FieldBinding(this, setting, fallback, handle);
      return null;
    } catch (ReflectiveOperationException | LinkageError | TypeNotPresentException e) {
      return Fault.error(name, described.key(), "can't be injected, because of " + e);
    }
  }

  private Field open(String name) throws ReflectiveOperationException {
    Field field = type.getDeclaredField(name);
    engine.shapes().open(field, type);
    return field;
  }

  /** Returns what an initializer is to write in place of the value that it assigns. */
  @Override
  public @Nullable Object apply(@Nullable Object assigned, Integer slot) {
    if (anyWaits && descriptions.get(slot).is(Description.WAITS)) {
      bindTheRest(List.of());
    }
    FieldBinding binding = slots[slot];
    Object configured = binding == null ? null : binding.value;
    return configured == null ? assigned : configured;
  }

  /** Returns the version, which a constructor notes before it reads any value. */
  @Override
  public int getAsInt() {
    return version;
  }

  /** Makes a new instance follow changes. */
  @Override
  public void accept(Object instance) {
    if (instances != null) {
      instances.add(instance);
    }
  }

  /** Repeats the changes since a version, which a constructor may have missed or overwritten. */
  @Override
  public void accept(Object instance, int since) {
    if (since != version) {
      catchUp(instance, since);
    }
  }

  private synchronized void catchUp(Object instance, int since) {
    for (FieldBinding slot : slots) {
      if (slot != null && !slot.isStatic() && slot.changedAt - since > 0) {
        slot.writeTo(instance);
      }
    }
  }

  /** Returns the serialVersionUID that the class has without the agent. */
  @Override
  public long getAsLong() {
    return Serializable.class.isAssignableFrom(type) ? SerialVersion.of(type, descriptions) : 0;
  }

  /** Ends the static initializer. */
  @Override
  public void run() {
    if (anyWaits) {
      bindTheRest(List.of());
    }
    Binder binder = engine.bindings().binder(List.of());
    synchronized (this) {
      initializer = null;
      for (FieldBinding slot : slots) {
        if (slot != null && slot.changedAt > 0) {
          writeEverywhere(slot);
        }
      }
    }
    for (int i = 0; i < slots.length; i++) {
      FieldBinding slot = slots[i];
      if (slot != null && !descriptions.get(i).is(Description.BY_RULE)) {
        slot.noteStaticDefault(engine.snapshot(), binder);
      }
    }
    if (binder.errors() > 0) {
      throw ApiCopy.adapt(new ConfigException(binder.faults()), type.getClassLoader());
    }
  }

  /** Takes a new value, and returns whether the field got it. A bound-once field does only once. */
  synchronized boolean commit(FieldBinding slot, @Nullable Object value) {
    if (slot.isRegistered && !slot.isLive()) {
      return false;
    }
    slot.value = value;
    if (slot.isRegistered) {
      slot.changedAt = version + 1;
      version = slot.changedAt;
      if (initializer == null || initializer == Thread.currentThread()) {
        writeEverywhere(slot);
      }
    }
    return true;
  }

  private void writeEverywhere(FieldBinding slot) {
    for (Object holder : holders(slot)) {
      slot.writeTo(holder);
    }
  }

  /** Returns the holders of a live field: the instances, or one null for a static field. */
  private List<? extends @Nullable Object> holders(FieldBinding slot) {
    if (slot.isStatic()) {
      return Collections.singletonList(null);
    }
    return instances == null ? List.of() : instances.all();
  }

  /** Returns none while the class initializes, when reading its fields would block. */
  synchronized List<? extends @Nullable Object> readableHolders(FieldBinding slot) {
    return initializer == null ? holders(slot) : List.of();
  }
}
