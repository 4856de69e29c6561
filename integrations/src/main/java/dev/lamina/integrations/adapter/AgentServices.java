package dev.lamina.integrations.adapter;

import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.Fault;
import java.lang.instrument.Instrumentation;
import java.util.Map;
import java.util.Set;

/** What integrations and their adapters get from the agent. */
public final class AgentServices {
  private final Engine engine;
  private final LevelBinding levels;
  private final Instrumentation jvm;

  public AgentServices(Engine engine, LevelBinding levels, Instrumentation jvm) {
    this.engine = engine;
    this.levels = levels;
    this.jvm = jvm;
  }

  public Engine engine() {
    return engine;
  }

  public AppLogging logging() {
    return levels.logging();
  }

  /** Opens the package of a framework's class to the loader of an adapter's class, and no other. */
  public void open(Class<?> ofFramework, Class<?> ofAdapter) {
    Map<String, Set<Module>> opens =
        Map.of(ofFramework.getPackageName(), Set.of(ofAdapter.getModule()));
    jvm.redefineModule(ofFramework.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
  }

  /** Reports the failure of a logging framework, which is a problem only while a level is set. */
  public void reportWhileLevelsAreSet(String failure) {
    String effect =
        "a logging framework does NOT follow the levels, and may be of an unknown version";
    levels.failed(Fault.error("", "", effect + "; " + failure));
    engine.bindings().noteState(levels);
    // Printing takes the lock of stderr, which must not be waited for under a framework's.
    engine.scheduler().at(0, engine::logProblems);
  }
}
