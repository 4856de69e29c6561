package dev.lamina.integrations.springlogging;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import dev.lamina.integrations.adapter.Integration;
import java.util.List;

/** The hook from which {@link SpringLoggingAdapter} learns Spring Boot's log groups. */
public final class SpringLoggingIntegration implements Integration {
  private static final String GROUPS = "org/springframework/boot/logging/LoggerGroups";

  public static final String REGISTRATION =
      "dev.lamina.integrations.springlogging.SpringLoggingIntegration " + GROUPS;

  @Override
  public List<Hook> hooks() {
    return List.of(new Hook("addedGroups", GROUPS, "putAll(", When.EXIT));
  }

  @Override
  public String adapterName() {
    return "SpringLoggingAdapter";
  }

  @Override
  public void report(String failure, AgentServices agent) {
    agent.reportWhileLevelsAreSet(failure);
  }
}
