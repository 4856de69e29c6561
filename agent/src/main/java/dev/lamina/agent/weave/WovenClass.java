package dev.lamina.agent.weave;

import dev.lamina.ConfigException;
import dev.lamina.agent.api.ApiCopy;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one class: when each is first bound. From then on it is among the {@link
 * BoundFields}.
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

  private final BoundFields fields;
  private final List<Fault> descriptionErrors = new ArrayList<>(0);
  private final List<CheckBeforeFirstInstance> checks = new ArrayList<>(0);

  /** The threads that are binding the instance settings. */
  private final Set<Thread> firstConstructors = Collections.synchronizedSet(new HashSet<>(0));

  private @Nullable StaticsInUse staticsInUse;

  /** The errors of the last exception that the class was given. */
  private volatile List<Fault> thrown = List.of();

  /** The engine holds it only weakly. */
  private @Nullable BrokenClass broken;

  WovenClass(Class<?> type, String description, Engine engine) {
    this.type = type;
    this.engine = engine;
    this.descriptions = Description.decode(description);
    this.leadingStatics = Description.leadingStatics(description);
    this.declared = new DeclaredSetting[descriptions.size()];
    this.fields = new BoundFields(descriptions.size());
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
      one.setting().declareSecrets(SecretKeys.of(engine.snapshot()));
      if (one.fallback() != null && !one.isStatic()) {
        fields.trackInstances(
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
      throw failure(e);
    }
  }

  private RuntimeException failure(ConfigException e) {
    thrown = e.problems().stream().map(Fault.class::cast).filter(one -> !one.isWarning()).toList();
    return ApiCopy.adapt(e, type.getClassLoader());
  }

  private List<DeclaredSetting> waiting(boolean areStatic) {
    List<DeclaredSetting> waiting = new ArrayList<>();
    for (DeclaredSetting one : declared) {
      if (one != null && fields.get(one.index()) == null && one.isStatic() == areStatic) {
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
      FieldBinding binding = FieldBinding.of(fields, one, engine);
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
    fields.install(made);
  }

  /** Returns the keys of the class's settings that no binding has registered yet. */
  private List<Key> unregisteredKeys() {
    List<Key> keys = new ArrayList<>();
    for (DeclaredSetting one : declared) {
      if (one != null && fields.get(one.index()) == null) {
        keys.addAll(one.setting().keys());
      }
    }
    return keys;
  }

  /** Returns what an initializer is to write in place of the value that it assigns. */
  @Nullable Object choose(int index, @Nullable Object assigned) {
    FieldBinding binding = fields.getWithoutLock(index);
    if (binding == null) {
      binding = bindLate(index);
    }
    return binding == null ? assigned : binding.choose(assigned);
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
    return fields.get(index);
  }

  private void bindInstanceSettings(DeclaredSetting asked) {
    if (!firstConstructors.add(Thread.currentThread())) {
      // No value would bind, so the class must not refuse changes for the others.
      closeChecks();
      String message =
          "needs an instance of its own class, which needs the setting; make the field static";
      Fault fault = Fault.error(asked.setting().name(), "", message);
      throw failure(new ConfigException(List.of(fault)));
    }
    try {
      bindOrThrow(waiting(false), List.of());
      closeChecks();
    } catch (RuntimeException e) {
      // The first check ran none of the app's code. This one does, and so shows why no instance can
      // be made.
      checks.forEach(engine.bindings()::checkAgain);
      throw e;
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
      for (DeclaredSetting one : due) {
        fields.writeStatic(one.index());
      }
    }
  }

  /** An object that is filled from another configuration keeps those values. */
  void beforeInjection(Object instance, Object source) {
    if (source != engine) {
      fields.release(instance);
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
    List<FieldBinding> all = fields.endInitialization();
    Binder binder = engine.bindings().binder(List.of());
    for (FieldBinding binding : all) {
      if (!binding.declared.isByRule()) {
        binding.noteStaticDefault(engine.snapshot(), binder);
      }
    }
    if (binder.errors() > 0) {
      throw failure(new ConfigException(binder.faults()));
    }
  }

  /** Nobody can use the class now, so it must neither refuse a change nor be written to. */
  void failedToInitialize() {
    closeChecks();
    fields.close();
    if (!thrown.isEmpty() && broken == null) {
      broken = new BrokenClass(type, Stream.of(declared).filter(Objects::nonNull).toList(), thrown);
      engine.bindings().registerTolerantly(List.of(broken));
    }
  }

  BoundFields fields() {
    return fields;
  }
}
