package dev.lamina.integrations.micronaut;

import dev.lamina.integrations.adapter.ConfigIntegration;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import java.util.List;

/** The hooks in Micronaut. None is on the path of a read. */
public final class MicronautIntegration implements ConfigIntegration {
  private static final String ENVIRONMENT = "io/micronaut/context/env/DefaultEnvironment";

  public static final String REGISTRATION =
      "dev.lamina.integrations.micronaut.MicronautIntegration " + ENVIRONMENT;

  static final String STARTED = "started";
  static final String DESCRIPTION = "Micronaut's Environment";

  @Override
  public List<Hook> hooks() {
    return List.of(
        new Hook(STARTED, ENVIRONMENT, "start()Lio/micronaut/context/env/Environment;", When.EXIT),
        new Hook(
            "stopped", ENVIRONMENT, "stop()Lio/micronaut/context/env/Environment;", When.EXIT));
  }

  @Override
  public String adapterName() {
    return "MicronautAdapter";
  }

  @Override
  public String description() {
    return DESCRIPTION;
  }
}
