package dev.lamina.integrations.jul;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import dev.lamina.integrations.adapter.Integration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The hooks in {@code java.util.logging}. {@link JulAdapter} says what they do. */
public final class JulIntegration implements Integration {
  private static final String LOGGER = "java/util/logging/Logger";
  private static final String MANAGER = "java/util/logging/LogManager";
  private static final String JBOSS_LOGGER = "org/jboss/logmanager/Logger";

  public static final String REGISTRATION =
      "dev.lamina.integrations.jul.JulIntegration " + LOGGER + " " + MANAGER + " " + JBOSS_LOGGER;

  static final String SETS_LEVEL = "setsLevel";
  static final String JBOSS_SETS_LEVEL = "jbossSetsLevel";
  static final String ADDED_HANDLER = "addedHandler";
  static final String RETURNS_LOGGER = "returnsLogger";

  @Override
  public List<Hook> hooks() {
    String demand = "(Ljava/lang/String;Ljava/lang/String;Ljava/lang/Module;";
    return List.of(
        new Hook(SETS_LEVEL, LOGGER, "setLevel(", When.FILTER),
        new Hook(JBOSS_SETS_LEVEL, JBOSS_LOGGER, "setLevel(", When.FILTER),
        new Hook(ADDED_HANDLER, LOGGER, "addHandler(", When.EXIT),
        new Hook(RETURNS_LOGGER, LOGGER, "getGlobal(", When.EXIT),
        new Hook(RETURNS_LOGGER, LOGGER, "getAnonymousLogger(L", When.EXIT),
        // No subclass of LogManager can override these two, and all
        // named loggers pass through them.
        new Hook(RETURNS_LOGGER, MANAGER, "demandLogger" + demand, When.EXIT),
        new Hook(RETURNS_LOGGER, MANAGER, "demandSystemLogger" + demand, When.EXIT));
  }

  @Override
  public String adapterName() {
    return "JulAdapter";
  }

  /** JBoss's loggers are the JDK's too, so one adapter serves the whole JVM. */
  @Override
  public @Nullable ClassLoader loaderOf(Class<?> registered) {
    return null;
  }

  @Override
  public void report(String failure, AgentServices agent) {
    agent.reportWhileLevelsAreSet(failure);
  }
}
