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
import org.jspecify.annotations.Nullable;

/** One call of {@code inject}: the agent's rules, applied once and by reflection. */
final class Injection {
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

  /** Fills the instance fields of a target, or with none the static fields of the type. */
  void fill(Class<?> type, @Nullable Object target) {
    Map<Field, String> settings = new LinkedHashMap<>();
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        String key = keyOf(field);
        if (key != null && Modifier.isStatic(field.getModifiers()) == (target == null)) {
          settings.put(field, ConfigView.join(prefix, key));
          keys.add(Key.of(ConfigView.join(prefix, key)));
        }
      }
    }
    settings.forEach((field, key) -> plan(field, key, target));
    reads.finish(binder);
    engine.bindings().register(handles);
    values.forEach((field, value) -> write(field, target, value));
  }

  private static @Nullable String keyOf(Field field) {
    for (Annotation annotation : field.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("dev.lamina.Setting")) {
        return (String) Annotations.get(annotation, "value");
      }
    }
    return null;
  }

  private void plan(Field field, String key, @Nullable Object target) {
    Node node = snapshot.node(Key.of(key));
    String name = field.getDeclaringClass().getName() + "#" + field.getName();
    ScannedField scanned = scan(field);
    binder.owner(name);
    try {
      engine.shapes().open(field, field.getDeclaringClass());
      boolean isAssigned = scanned != null ? scanned.isAssigned() : field.get(target) != null;
      SettingField setting = new SettingField(field, key, isAssigned, true, engine.shapes());
      setting.declareSecrets(SecretKeys.of(snapshot));
      if (!setting.isHandle()) {
        engine.noteRead(setting.key(), setting.member().shape());
      }
      Object value = setting.bind(snapshot, binder);
      if (scanned != null && scanned.isConstant()) {
        binder.error(node, name + " " + ScannedField.CONSTANT);
      } else if (value != null && isUnwritable(field)) {
        binder.error(node, name + " is final, and only the agent can set it; remove final");
      } else if (setting.isHandle()) {
        Binding<?> handle = LiveValue.of(setting, engine);
        handles.add(handle);
        values.put(field, handle);
      } else if (value != null) {
        values.put(field, value);
      } else if (target == null && isAssigned) {
        setting.checkDefault(field.get(null), snapshot, binder);
      }
    } catch (IllegalAccessException e) {
      binder.error(node, name + " can't be reached; " + e.getMessage());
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
