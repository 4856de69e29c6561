package dev.lamina.agent.api;

import dev.lamina.agent.security.Privileges;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.view.ConfigView;
import dev.lamina.runtime.internal.view.TestSettings;
import java.util.Map;
import java.util.function.Function;

/** Returns the configuration as whichever {@code Config} interface the caller has. */
public final class ApiProvider implements Function<Class<?>, Object> {
  private final Engine engine;

  public ApiProvider(Engine engine) {
    this.engine = engine;
  }

  /** Returns the hook for {@code Bridge.tests}. */
  public Function<Map<String, String>, Object> tests() {
    return new Function<>() {
      @Override
      public Object apply(Map<String, String> values) {
        return new TestSettings(engine, values);
      }
    };
  }

  @Override
  public Object apply(Class<?> configInterface) {
    ConfigView view =
        Privileges.areNeeded()
            ? Privileges.get(() -> new ConfigView(engine))
            : new ConfigView(engine);
    return ApiCopy.adapt(view, configInterface);
  }
}
