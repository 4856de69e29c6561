package dev.lamina.runtime.internal.view;

import dev.lamina.Overrides;
import dev.lamina.runtime.internal.live.Caller;
import dev.lamina.runtime.internal.live.OverrideDesk;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** Overrides by the app's own code, with keys relative to a section. */
final class AppOverrides implements Overrides {
  private final OverrideDesk desk;
  private final String prefix;

  AppOverrides(OverrideDesk desk, String prefix) {
    this.desk = desk;
    this.prefix = prefix;
  }

  private String whole(String key) {
    return ConfigView.join(prefix, key);
  }

  @Override
  public void set(String key, String value) {
    desk.set(Caller.APP, whole(key), value);
  }

  @Override
  public void setFor(String key, String value, Duration duration) {
    desk.setFor(Caller.APP, whole(key), value, duration);
  }

  @Override
  public void setAll(Map<String, String> values) {
    Map<String, String> all = new LinkedHashMap<>();
    values.forEach((key, value) -> all.put(whole(key), value));
    desk.setAll(Caller.APP, all);
  }

  @Override
  public void persist(String key, String value) {
    desk.persist(Caller.APP, whole(key), value);
  }

  @Override
  public void unset(String key) {
    desk.unset(Caller.APP, whole(key));
  }

  @Override
  public void clear(String keyPrefix) {
    desk.clear(Caller.APP, whole(keyPrefix));
  }
}
