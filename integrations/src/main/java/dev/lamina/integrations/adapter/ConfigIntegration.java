package dev.lamina.integrations.adapter;

/** An integration that only shows a framework's configuration. */
public interface ConfigIntegration extends Integration {
  /** Names the framework for operators. */
  String description();

  @Override
  default void report(String failure, AgentServices agent) {
    if (agent.engine().options().observesApp()) {
      agent.engine().operatorView().addNotUnderstood(description(), failure);
    }
  }
}
