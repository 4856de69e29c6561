package dev.lamina.runtime.internal.check;

import dev.lamina.ByteSize;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.GivenKeys;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.catalogue.Defaults;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Binds what the app would bind, and keeps only the problems. */
public final class SettingsCheck {
  private SettingsCheck() {}

  /** Returns the problems of all fields, and the keys that seem meant for one. */
  public static List<Fault> of(App app, Snapshot snapshot, boolean isStrict, GivenKeys given) {
    List<Fault> faults = new ArrayList<>();
    List<Key> keys = app.keys();
    for (App.Declared setting : app.settings()) {
      Binder binder = new Binder(isStrict, keys);
      binder.expect(given);
      // The app's constructors may look for their libraries' parts through this loader.
      ClassLoader own = ContextLoader.swap(app.loader());
      try {
        bind(setting, snapshot, binder);
      } catch (RuntimeException | LinkageError e) {
        binder.error(
            setting.field().nodeIn(snapshot), "can't be bound: " + StackTraces.describe(e));
      } finally {
        ContextLoader.swap(own);
      }
      faults.addAll(binder.faults());
    }
    faults.addAll(new MistypedKeys(app).in(snapshot, given));
    return faults;
  }

  static void bind(App.Declared setting, Snapshot snapshot, Binder binder) {
    SettingField field = setting.field();
    if (setting.isConstant()) {
      binder.refuse(
          Fault.error(field.name(), field.key().toString(), "the field " + ScannedField.CONSTANT));
    } else if (field.writtenKey().contains("${")) {
      binder.refuse(Fault.error(field.name(), "", placeholderAsKey(field.writtenKey())));
    } else if (field.bind(snapshot, binder) == null && binder.errors() == 0) {
      Object fallback = Defaults.of(field.field());
      if (fallback instanceof Number
          || fallback instanceof String
          || fallback instanceof Boolean
          || fallback instanceof Duration
          || fallback instanceof ByteSize) {
        field.checkDefault(fallback, snapshot, binder);
      }
    }
  }

  /**
   * Returns the message for {@code @Setting("${key}")}, a habit from Spring's {@code @Value}. The
   * agent would take that as a key, which nothing sets.
   */
  private static String placeholderAsKey(String written) {
    String key = written.replaceFirst("^\\$\\{([^${}]+)}$", "$1");
    // After a key with dots, a colon starts a default.
    String withoutDefault = key.replaceFirst("^([^:]*\\.[^:]*):.*", "$1");
    return "@Setting(\""
        + SafeText.brief(written)
        + "\") takes a key, and expands no placeholder; write "
        + (key.equals(written) ? "the key itself" : "@Setting(\"" + withoutDefault + "\")")
        + (key.equals(withoutDefault) ? "" : ", and the default as the field's initializer");
  }
}
