package dev.lamina.integrations.logback;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import dev.lamina.integrations.adapter.Integration;
import java.util.List;

/** The hooks in Logback. {@link LogbackAdapter} says what they do. */
public final class LogbackIntegration implements Integration {
  private static final String LOGGER = "ch/qos/logback/classic/Logger";

  public static final String REGISTRATION =
      "dev.lamina.integrations.logback.LogbackIntegration " + LOGGER;

  static final String SETS_LEVEL = "setsLevel";
  static final String MADE_CHILD = "madeChild";
  static final String WAS_RESET = "wasReset";

  @Override
  public List<Hook> hooks() {
    return List.of(
        new Hook(SETS_LEVEL, LOGGER, "setLevel(", When.FILTER),
        new Hook(MADE_CHILD, LOGGER, "createChildByName(", When.EXIT),
        new Hook(WAS_RESET, LOGGER, "recursiveReset(", When.EXIT));
  }

  @Override
  public String adapterName() {
    return "LogbackAdapter";
  }

  @Override
  public void report(String failure, AgentServices agent) {
    agent.reportWhileLevelsAreSet(failure);
  }
}
