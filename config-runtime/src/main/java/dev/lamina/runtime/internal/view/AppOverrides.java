package dev.lamina.runtime.internal.view;

import dev.lamina.Overrides;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.override.OverrideChange;
import dev.lamina.runtime.internal.override.OverrideEditor;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** Overrides by the app's own code, with keys relative to a section. */
final class AppOverrides implements Overrides {
  private final OverrideEditor editor;
  private final String prefix;

  AppOverrides(OverrideEditor editor, String prefix) {
    this.editor = editor;
    this.prefix = prefix;
  }

  private void make(ChangeRequest request) {
    OverrideChange unused = editor.make(Caller.APP, request);
  }

  private String whole(String key) {
    return ConfigView.join(prefix, key);
  }

  @Override
  public void set(String key, String value) {
    make(ChangeRequest.set(whole(key), value));
  }

  @Override
  public void setFor(String key, String value, Duration duration) {
    make(ChangeRequest.setFor(whole(key), value, duration));
  }

  @Override
  public void setAll(Map<String, String> values) {
    Map<String, String> all = new LinkedHashMap<>();
    values.forEach((key, value) -> all.put(whole(key), value));
    make(ChangeRequest.setAll(all));
  }

  @Override
  public void persist(String key, String value) {
    make(ChangeRequest.persist(whole(key), value));
  }

  @Override
  public void unset(String key) {
    make(ChangeRequest.unset(whole(key)));
  }

  @Override
  public void clear(String keyPrefix) {
    make(ChangeRequest.clear(whole(keyPrefix)));
  }
}
