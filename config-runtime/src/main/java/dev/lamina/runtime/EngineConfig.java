package dev.lamina.runtime;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.view.ConfigView;

/** The root view of an engine that the library started. */
final class EngineConfig extends ConfigView implements LoadedConfig {
  private final Engine owned;

  EngineConfig(Engine engine) {
    super(engine);
    this.owned = engine;
  }

  @Override
  public void reload() {
    owned.reload();
  }

  @Override
  public void close() {
    owned.close();
  }
}
