package dev.lamina.runtime.internal.view;

import dev.lamina.runtime.internal.bind.Annotations;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One call of {@code inject}: the agent's rules, applied once and by reflection. */
final class Injection {
  private record Planned(SettingField setting, boolean isConstant) {}

  private final Engine engine;
  private final TypedReads reads;
  private final Snapshot snapshot;
  private final String prefix;
  private final Binder binder;
  private final Map<Field, Object> values = new LinkedHashMap<>();
  private final List<Binding<?>> handles = new ArrayList<>();
  private final List<Key> keys = new ArrayList<>();

  Injection(Engine engine, TypedReads reads, Snapshot snapshot, String prefix) {
    this.engine = engine;
    this.reads = reads;
    this.snapshot = snapshot;
    this.prefix = prefix;
    this.binder = new Binder(engine.isStrict(), keys);
  }

  /**
   * Fills the instance fields of a target, or with none the static fields of the type.
   *
   * @param isFromWholeTree false for a section or a snapshot
   */
  void fill(Class<?> type, @Nullable Object target, boolean isFromWholeTree) {
    List<Planned> settings = new ArrayList<>();
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        String key = keyOf(field);
        if (key != null && Modifier.isStatic(field.getModifiers()) == (target == null)) {
          describe(field, key, target, settings);
        }
      }
    }
    settings.forEach(one -> plan(one.setting, one.isConstant, target));
    reads.finish(binder);
    engine.bindings().register(handles);
    if (target != null) {
      settings.stream()
          .<Class<?>>map(one -> one.setting.field().getDeclaringClass())
          .distinct()
          .forEach(level -> tellAgent(level, target, isFromWholeTree ? engine : this));
    }
    values.forEach((field, value) -> write(field, target, value));
  }

  /**
   * Under the agent, the object would get the agent's values again at the next change. The agent's
   * classes may be other copies than these, so it is reached through the field that it has added to
   * the class.
   *
   * @param source the agent lets go of the object unless this is its own engine
   */
  @SuppressWarnings("unchecked")
  private void tellAgent(Class<?> level, Object target, Object source) {
    try {
      Field hooks = level.getDeclaredField("$lamina");
      engine.shapes().open(hooks, level);
      if (hooks.get(null) instanceof BiConsumer<?, ?> filled) {
        ((BiConsumer<Object, Object>) filled).accept(target, source);
      }
    } catch (NoSuchFieldException noAgent) {
      // Then nothing else writes the fields.
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(level + " was opened, but can't be read", e);
    }
  }

  private static @Nullable String keyOf(Field field) {
    for (Annotation annotation : field.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("dev.lamina.Setting")) {
        return (String) Annotations.get(annotation, "value");
      }
    }
    return null;
  }

  private void describe(Field field, String key, @Nullable Object target, List<Planned> settings) {
    ScannedField scanned = scan(field);
    try {
      engine.shapes().open(field, field.getDeclaringClass());
      boolean isAssigned = scanned != null ? scanned.isAssigned() : field.get(target) != null;
      SettingField setting =
          new SettingField(field, Key.of(prefix), key, isAssigned, true, engine.shapes());
      setting.declareSecrets(SecretKeys.of(snapshot));
      keys.addAll(setting.keys());
      settings.add(new Planned(setting, scanned != null && scanned.isConstant()));
    } catch (IllegalAccessException e) {
      String name = field.getDeclaringClass().getName() + "#" + field.getName();
      binder.owner(name);
      binder.error(
          snapshot.node(Key.of(prefix).resolve(key)),
          name + " can't be reached; " + e.getMessage());
    }
  }

  private void plan(SettingField setting, boolean isConstant, @Nullable Object target) {
    Field field = setting.field();
    Node node = setting.nodeIn(snapshot);
    if (!setting.isHandle()) {
      setting.keys().forEach(key -> engine.noteRead(key, setting.member().shape()));
    }
    Object value = setting.bind(snapshot, binder);
    if (isConstant) {
      binder.error(node, setting.name() + " " + ScannedField.CONSTANT);
    } else if (value != null && isUnwritable(field)) {
      binder.error(node, setting.name() + " is final, and only the agent can set it; remove final");
    } else if (setting.isHandle()) {
      Binding<?> handle = LiveValue.of(setting, engine);
      handles.add(handle);
      values.put(field, handle);
    } else if (value != null) {
      values.put(field, value);
    } else if (target == null && setting.isAssigned()) {
      setting.checkDefault(readStatic(field), snapshot, binder);
    }
  }

  private static @Nullable Object readStatic(Field field) {
    try {
      return field.get(null);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was opened, but can't be read", e);
    }
  }

  private static boolean isUnwritable(Field field) {
    int modifiers = field.getModifiers();
    return Modifier.isFinal(modifiers)
        && (Modifier.isStatic(modifiers) || field.getDeclaringClass().isRecord());
  }

  /** Only the class file tells {@code int retries = 0} from a field that nothing assigns. */
  private static @Nullable ScannedField scan(Field field) {
    ClassScan scan = ClassScan.of(field.getDeclaringClass());
    return scan == null
        ? null
        : scan.settings().stream()
            .filter(scanned -> scanned.name().equals(field.getName()))
            .findFirst()
            .orElse(null);
  }

  private static void write(Field field, @Nullable Object target, Object value) {
    try {
      field.set(target, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was opened, but can't be written", e);
    }
  }
}
