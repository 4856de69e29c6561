package dev.lamina.integrations.hadoop;

import dev.lamina.integrations.adapter.ConfigIntegration;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import java.util.List;

/** The hooks in Hadoop. None is on the path of a read. */
public final class HadoopIntegration implements ConfigIntegration {
  private static final String CONFIGURATION = "org/apache/hadoop/conf/Configuration";

  public static final String REGISTRATION =
      "dev.lamina.integrations.hadoop.HadoopIntegration " + CONFIGURATION;

  static final String DESCRIPTION = "Hadoop's Configuration";

  @Override
  public List<Hook> hooks() {
    return List.of(
        new Hook(
            "parses", CONFIGURATION, "parse(Ljava/io/InputStream;Ljava/lang/String;", When.ENTRY));
  }

  @Override
  public String adapterName() {
    return "HadoopAdapter";
  }

  @Override
  public String description() {
    return DESCRIPTION;
  }
}
