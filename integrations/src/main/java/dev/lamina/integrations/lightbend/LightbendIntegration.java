package dev.lamina.integrations.lightbend;

import dev.lamina.integrations.adapter.ConfigIntegration;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import java.util.List;

/** The hooks in Lightbend. None is on the path of a read. */
public final class LightbendIntegration implements ConfigIntegration {
  private static final String CONFIG = "com/typesafe/config/impl/SimpleConfig";
  private static final String PARSEABLE = "com/typesafe/config/impl/Parseable";

  public static final String REGISTRATION =
      "dev.lamina.integrations.lightbend.LightbendIntegration " + CONFIG + " " + PARSEABLE;

  static final String PARSED = "parsed";
  static final String DESCRIPTION = "Lightbend Config";

  @Override
  public List<Hook> hooks() {
    return List.of(
        new Hook(
            "resolved",
            CONFIG,
            "resolveWith(Lcom/typesafe/config/Config;Lcom/typesafe/config/ConfigResolveOptions;)Lcom/typesafe/config/impl/SimpleConfig;",
            When.EXIT),
        new Hook(PARSED, PARSEABLE, "parseValue(Lcom/typesafe/config/ConfigOrigin;", When.EXIT));
  }

  @Override
  public String adapterName() {
    return "LightbendAdapter";
  }

  @Override
  public String description() {
    return DESCRIPTION;
  }

  @Override
  public String packageAlsoInAgent() {
    return "com.typesafe.config.";
  }
}
