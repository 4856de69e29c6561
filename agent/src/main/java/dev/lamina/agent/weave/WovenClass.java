package dev.lamina.agent.weave;

import dev.lamina.ConfigException;
import dev.lamina.agent.api.ApiCopy;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Key;
import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one class: when each is first bound, and how later values reach its fields. The
 * monitor orders changes against constructors, and no code of the app runs under it.
 *
 * <p>A setting of a JDK type is bound before the static initializer begins. Binding one of the
 * app's own types runs the app's code, which may use this class or wait for another to initialize.
 * So it happens where an initializer of that field could have run without the agent: for a static
 * field within the static initializer, and for an instance field in the first constructor.
 */
final class WovenClass {
  private final Class<?> type;
  private final Engine engine;
  private final List<Description> descriptions;
  private final List<String> leadingStatics;

  /** Null for a field that can't be injected. */
  private final @Nullable DeclaredSetting[] declared;

  /** Null until it is bound. Written under the monitor; whoever reads null looks again there. */
  private final @Nullable FieldBinding[] bound;

  private final List<Fault> descriptionErrors = new ArrayList<>(0);
  private final List<CheckBeforeFirstInstance> checks = new ArrayList<>(0);

  /** The threads that are binding the instance settings. */
  private final Set<Thread> firstConstructors = Collections.synchronizedSet(new HashSet<>(0));

  /** Null unless an instance field is live. */
  private @Nullable Instances instances;

  /** Counts the changes of live fields. */
  private volatile int version;

  /** Null once the class is initialized. Until then, any other thread's write would block. */
  private @Nullable Thread initializer = Thread.currentThread();

  private @Nullable StaticsInUse staticsInUse;

  WovenClass(Class<?> type, String description, Engine engine) {
    this.type = type;
    this.engine = engine;
    this.descriptions = Description.decode(description);
    this.leadingStatics = Description.leadingStatics(description);
    this.declared = new DeclaredSetting[descriptions.size()];
    this.bound = new FieldBinding[descriptions.size()];
    for (int i = 0; i < declared.length; i++) {
      Fault fault = describe(i);
      if (fault != null && descriptions.get(i).is(Description.BY_RULE)) {
        engine.report(fault);
      } else if (fault != null) {
        descriptionErrors.add(fault);
      }
    }
  }

  private @Nullable Fault describe(int index) {
    Description described = descriptions.get(index);
    String name = type.getName() + "#" + described.field();
    if (described.is(Description.CONSTANT)) {
      return Fault.error(name, described.key(), ScannedField.CONSTANT);
    }
    try {
      DeclaredSetting one = DeclaredSetting.of(type, index, described, engine.shapes());
      one.setting().declareSecrets(engine.snapshot().rules().secrets());
      if (one.fallback() != null && !one.isStatic() && instances == null) {
        instances =
            new Instances(
                DeclaredSetting.open(type, Hooks.BATCH, engine.shapes()), engine.scheduler());
      }
      declared[index] = one;
      return null;
    } catch (ReflectiveOperationException | LinkageError | TypeNotPresentException e) {
      return Fault.error(name, described.key(), "can't be injected, because of " + e);
    }
  }

  /** Binds the settings of JDK types, and checks the instance settings of other types. */
  void start() {
    List<DeclaredSetting> plain = new ArrayList<>();
    for (DeclaredSetting one : declared) {
      if (one != null && !one.hasAppType()) {
        plain.add(one);
      } else if (one != null && !one.isStatic() && !one.isByRule()) {
        checks.add(CheckBeforeFirstInstance.of(one));
      }
    }
    bindOrListAll(plain, checks, descriptionErrors);
    for (int i = 0; i < checks.size(); i++) {
      checks.get(i).runsAppCode = true;
    }
  }

  /** If the class fails anyway, its one exception should list the other settings' problems too. */
  private void bindOrListAll(
      List<DeclaredSetting> due, List<? extends Binding<?>> others, List<Fault> errors) {
    try {
      bind(due, others, errors);
    } catch (ConfigException early) {
      List<DeclaredSetting> rest = waiting(true);
      rest.removeIf(one -> !one.hasAppType() || due.stream().anyMatch(tried -> tried == one));
      bindOrThrow(rest, early.problems().stream().map(Fault.class::cast).toList());
    }
  }

  private void bindOrThrow(List<DeclaredSetting> due, List<Fault> errors) {
    try {
      bind(due, List.of(), errors);
    } catch (ConfigException e) {
      throw ApiCopy.adapt(e, type.getClassLoader());
    }
  }

  private synchronized List<DeclaredSetting> waiting(boolean areStatic) {
    List<DeclaredSetting> waiting = new ArrayList<>();
    for (DeclaredSetting one : declared) {
      if (one != null && bound[one.index()] == null && one.isStatic() == areStatic) {
        waiting.add(one);
      }
    }
    return waiting;
  }

  private void bind(
      List<DeclaredSetting> due, List<? extends Binding<?>> others, List<Fault> errors) {
    List<FieldBinding> made = new ArrayList<>();
    List<Binding<?>> required = new ArrayList<>();
    List<Binding<?>> byRule = new ArrayList<>(0);
    for (DeclaredSetting one : due) {
      FieldBinding binding = FieldBinding.of(this, one, engine);
      made.add(binding);
      (one.isByRule() ? byRule : required).add(binding.follower());
    }
    required.addAll(others);
    engine.bindings().register(required, unregisteredKeys(), errors);
    if (!byRule.isEmpty()) {
      engine.bindings().registerTolerantly(byRule);
    }
    for (FieldBinding binding : made) {
      binding.prepareHandle();
    }
    install(made);
  }

  /** Returns the keys of the class's settings that no binding has registered yet. */
  private synchronized List<Key> unregisteredKeys() {
    List<Key> keys = new ArrayList<>();
    for (DeclaredSetting one : declared) {
      if (one != null && bound[one.index()] == null) {
        keys.add(one.setting().key());
      }
    }
    return keys;
  }

  /** Two threads may both make a first instance, since neither may wait. The first to end wins. */
  private synchronized void install(List<FieldBinding> made) {
    for (FieldBinding binding : made) {
      int index = binding.declared.index();
      if (bound[index] == null) {
        binding.isInstalled = true;
        bound[index] = binding;
      } else {
        binding.follower().close();
      }
    }
  }

  /** Returns what an initializer is to write in place of the value that it assigns. */
  @Nullable Object choose(int index, @Nullable Object assigned) {
    FieldBinding binding = bound[index];
    if (binding == null) {
      binding = bindLate(index);
    }
    Object configured = binding == null ? null : binding.value;
    return configured == null ? assigned : configured;
  }

  private @Nullable FieldBinding bindLate(int index) {
    DeclaredSetting one = declared[index];
    if (one == null || !one.hasAppType()) {
      // The class is failing already, and is only collecting its other problems.
      return null;
    } else if (one.isStatic()) {
      bindOrThrow(waiting(true), List.of());
    } else {
      bindInstanceSettings(one);
    }
    synchronized (this) {
      return bound[index];
    }
  }

  private void bindInstanceSettings(DeclaredSetting asked) {
    if (!firstConstructors.add(Thread.currentThread())) {
      // No value would bind, so the class must not refuse changes for the others.
      closeChecks();
      String message =
          "needs an instance of its own class, which needs the setting; make the field static";
      Fault fault = Fault.error(asked.setting().name(), "", message);
      throw ApiCopy.adapt(new ConfigException(List.of(fault)), type.getClassLoader());
    }
    try {
      bindOrThrow(waiting(false), List.of());
      closeChecks();
    } finally {
      firstConstructors.remove(Thread.currentThread());
    }
  }

  private void closeChecks() {
    for (int i = 0; i < checks.size(); i++) {
      checks.get(i).close();
    }
  }

  /**
   * The static initializer is about to run another class's code, which may read a setting. So those
   * are bound now that don't need the static fields for which they would otherwise wait.
   */
  void beforeCallOfOtherClass(int staticsAssigned) {
    List<String> unassigned = leadingStatics.subList(staticsAssigned, leadingStatics.size());
    List<DeclaredSetting> due = new ArrayList<>();
    for (DeclaredSetting one : waiting(true)) {
      staticsInUse = staticsInUse == null ? new StaticsInUse(type) : staticsInUse;
      if (!Modifier.isFinal(one.setting().field().getModifiers())
          && !staticsInUse.mayUseAny(one.setting().member().shape(), unassigned)) {
        due.add(one);
      }
    }
    if (!due.isEmpty()) {
      bindOrListAll(due, List.of(), List.of());
      writeStatics(due);
    }
  }

  private synchronized void writeStatics(List<DeclaredSetting> settings) {
    for (DeclaredSetting one : settings) {
      Objects.requireNonNull(bound[one.index()]).writeTo(null);
    }
  }

  /** Returns the version, which a constructor notes before it reads any value. */
  int version() {
    return version;
  }

  /** Makes a new instance follow changes. */
  void track(Object instance) {
    if (instances != null) {
      instances.add(instance);
    }
  }

  /** Repeats the changes since a version, which a constructor may have missed or overwritten. */
  void catchUp(Object instance, int since) {
    if (since != version) {
      writeChangesSince(instance, since);
    }
  }

  private synchronized void writeChangesSince(Object instance, int since) {
    for (FieldBinding binding : bound) {
      if (binding != null && !binding.declared.isStatic() && binding.changedAt - since > 0) {
        binding.writeTo(instance);
      }
    }
  }

  /** Returns the serialVersionUID that the class has without the agent. */
  long serialVersion() {
    return Serializable.class.isAssignableFrom(type) ? SerialVersion.of(type, descriptions) : 0;
  }

  /** Ends the static initializer. */
  void initialized() {
    List<DeclaredSetting> waiting = waiting(true);
    if (!waiting.isEmpty()) {
      bindOrThrow(waiting, List.of());
    }
    staticsInUse = null;
    FieldBinding[] all;
    synchronized (this) {
      initializer = null;
      all = bound.clone();
      for (FieldBinding binding : all) {
        if (binding != null && binding.changedAt > 0) {
          binding.writeChange(holders(binding));
        }
      }
    }
    Binder binder = engine.bindings().binder(List.of());
    for (FieldBinding binding : all) {
      if (binding != null && !binding.declared.isByRule()) {
        binding.noteStaticDefault(engine.snapshot(), binder);
      }
    }
    if (binder.errors() > 0) {
      throw ApiCopy.adapt(new ConfigException(binder.faults()), type.getClassLoader());
    }
  }

  /** Nobody can use the class now, so it must neither refuse a change nor be written to. */
  synchronized void failedToInitialize() {
    closeChecks();
    for (FieldBinding binding : bound) {
      if (binding != null) {
        binding.follower().close();
      }
    }
  }

  /** Takes a new value, and returns whether the field got it. A bound-once field does only once. */
  synchronized boolean commit(FieldBinding binding, @Nullable Object value) {
    if (binding.isInstalled && !binding.isLive()) {
      return false;
    }

    binding.value = value;
    if (binding.isInstalled) {
      binding.changedAt = version + 1;
      version = binding.changedAt;
      if (initializer == null || initializer == Thread.currentThread()) {
        binding.writeChange(holders(binding));
      }
    }
    return true;
  }

  /** Returns the holders of a live field: the instances, or one null for a static field. */
  private List<? extends @Nullable Object> holders(FieldBinding binding) {
    if (binding.declared.isStatic()) {
      return Collections.singletonList(null);
    }
    return instances == null ? List.of() : instances.all();
  }

  /** Returns none while the class initializes, when reading its fields would block. */
  synchronized List<? extends @Nullable Object> readableHolders(FieldBinding binding) {
    return initializer == null ? holders(binding) : List.of();
  }
}
