package dev.lamina.cli.app;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.text.Fault;
import java.util.ArrayList;
import java.util.List;

/** Binds what the app would bind, and keeps only the problems. */
public final class SettingsCheck {
  private SettingsCheck() {}

  public static List<Fault> of(App app, Engine engine) {
    List<Fault> faults = new ArrayList<>();
    List<Key> keys = app.keys();
    Defaults defaults = new Defaults();
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    // A validation provider finds its parts through this loader.
    thread.setContextClassLoader(app.loader());
    try {
      for (App.Declared setting : app.settings()) {
        SettingField field = setting.field();
        Binder binder = new Binder(engine.isStrict(), keys);
        if (setting.isConstant()) {
          faults.add(
              Fault.error(
                  field.name(), field.key().toString(), "the field " + ScannedField.CONSTANT));
        } else if (field.bind(engine.snapshot(), binder) == null && binder.errors() == 0) {
          Object fallback = defaults.of(field.field());
          if (fallback instanceof Number
              || fallback instanceof String
              || fallback instanceof Boolean) {
            field.checkDefault(fallback, engine.snapshot(), binder);
          }
        }
        faults.addAll(binder.faults());
      }
    } finally {
      thread.setContextClassLoader(own);
    }
    return faults;
  }
}
