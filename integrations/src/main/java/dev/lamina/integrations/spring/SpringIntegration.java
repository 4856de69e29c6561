package dev.lamina.integrations.spring;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import dev.lamina.integrations.adapter.Integration;
import dev.lamina.runtime.internal.text.Fault;
import java.util.List;

/** The hooks in Spring Boot. {@link SpringAdapter} says what they do. */
public final class SpringIntegration implements Integration {
  private static final String APPLICATION = "org/springframework/boot/SpringApplication";

  public static final String REGISTRATION =
      "dev.lamina.integrations.spring.SpringIntegration " + APPLICATION;

  static final String CONFIGURED_ENVIRONMENT = "configuredEnvironment";

  @Override
  public List<Hook> hooks() {
    return List.of(
        new Hook(CONFIGURED_ENVIRONMENT, APPLICATION, "configureEnvironment(", When.EXIT));
  }

  @Override
  public String adapterName() {
    return "SpringAdapter";
  }

  @Override
  public void report(String failure, AgentServices agent) {
    agent
        .engine()
        .report(Fault.error("", "", "Spring Boot does NOT see the configuration; " + failure));
  }
}
