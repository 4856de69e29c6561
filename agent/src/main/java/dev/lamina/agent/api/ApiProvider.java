package dev.lamina.agent.api;

import dev.lamina.agent.security.Privileges;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.view.ConfigView;
import java.util.function.Function;

/** Returns the configuration as whichever {@code Config} interface the caller has. */
public final class ApiProvider implements Function<Class<?>, Object> {
  private final Engine engine;

  public ApiProvider(Engine engine) {
    this.engine = engine;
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
