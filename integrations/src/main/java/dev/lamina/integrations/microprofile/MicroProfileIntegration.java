package dev.lamina.integrations.microprofile;

import dev.lamina.integrations.adapter.ConfigIntegration;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hooks in SmallRye Config and Quarkus. They only say that a config has come or gone, and none
 * is on the path of a read.
 */
public final class MicroProfileIntegration implements ConfigIntegration {
  private static final String BUILDER = "io/smallrye/config/SmallRyeConfigBuilder";
  private static final String RESOLVER = "io/smallrye/config/SmallRyeConfigProviderResolver";
  static final String QUARKUS_FACTORY = "io/quarkus/runtime/configuration/QuarkusConfigFactory";

  public static final String REGISTRATION =
      "dev.lamina.integrations.microprofile.MicroProfileIntegration "
          + (BUILDER + " " + RESOLVER + " " + QUARKUS_FACTORY);

  static final String DESCRIPTION = "MicroProfile Config";
  static final String BUILT = "built";
  static final String REGISTRY_CHANGED = "registryChanged";
  static final String SET_BY_QUARKUS = "setByQuarkus";

  @Override
  public List<Hook> hooks() {
    return List.of(
        new Hook(BUILT, BUILDER, "build()Lio/smallrye/config/SmallRyeConfig;", When.EXIT),
        new Hook(REGISTRY_CHANGED, RESOLVER, "registerConfig(", When.EXIT),
        new Hook(REGISTRY_CHANGED, RESOLVER, "releaseConfig(", When.EXIT),
        new Hook(SET_BY_QUARKUS, QUARKUS_FACTORY, "setConfig(", When.EXIT));
  }

  @Override
  public String adapterName() {
    return "MicroProfileAdapter";
  }

  @Override
  public @Nullable ClassLoader loaderOf(Class<?> registered) throws ClassNotFoundException {
    return Class.forName("io.smallrye.config.SmallRyeConfig", false, registered.getClassLoader())
        .getClassLoader();
  }

  @Override
  public String description() {
    return DESCRIPTION;
  }
}
