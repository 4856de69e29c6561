package dev.lamina.integrations.jetty;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import dev.lamina.integrations.adapter.Integration;
import java.util.List;

/** The hooks in Jetty's own SLF4J provider. {@link JettyAdapter} says what they do. */
public final class JettyIntegration implements Integration {
  private static final String LOGGER = "org/eclipse/jetty/logging/JettyLogger";

  public static final String REGISTRATION =
      "dev.lamina.integrations.jetty.JettyIntegration " + LOGGER;

  static final String MADE_LOGGER = "madeLogger";
  static final String SETS_LEVEL = "setsLevel";
  static final String HAS_SET_LEVEL = "hasSetLevel";

  @Override
  public List<Hook> hooks() {
    String setLevel = "setLevel(Lorg/eclipse/jetty/logging/JettyLevel;)";
    return List.of(
        new Hook(MADE_LOGGER, LOGGER, "<init>(", When.EXIT),
        new Hook(SETS_LEVEL, LOGGER, setLevel, When.FILTER),
        new Hook(HAS_SET_LEVEL, LOGGER, setLevel, When.EXIT));
  }

  @Override
  public String adapterName() {
    return "JettyAdapter";
  }

  @Override
  public void report(String failure, AgentServices agent) {
    agent.reportWhileLevelsAreSet(failure);
  }
}
