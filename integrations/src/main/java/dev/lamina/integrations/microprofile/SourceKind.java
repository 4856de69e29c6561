package dev.lamina.integrations.microprofile;

import org.eclipse.microprofile.config.spi.ConfigSource;

/** What a config source is, which decides how its values are masked, listed and named. */
enum SourceKind {
  FILE,
  VARIABLES,
  PROPERTIES,
  KEYCLOAK_ARGUMENTS,
  KEYCLOAK_VARIABLES,
  /** SmallRye's and Quarkus's defaults, and what Quarkus has fixed when the app was built. */
  DEFAULTS,
  /** Anything else, such as a key store or Vault. Its values are masked whole. */
  OPAQUE;

  /** It goes by the class too, since a subclass with the name of a file may decrypt that file. */
  static SourceKind of(ConfigSource source) {
    return switch (source.getClass().getName()) {
      case "io.smallrye.config.SysPropConfigSource" -> PROPERTIES;
      case "io.smallrye.config.EnvConfigSource" -> VARIABLES;
      case "org.keycloak.quarkus.runtime.configuration.ConfigArgsConfigSource" ->
          KEYCLOAK_ARGUMENTS;
      case "org.keycloak.quarkus.runtime.configuration.KcEnvConfigSource" -> KEYCLOAK_VARIABLES;
      default -> SourceFile.of(source) != null ? FILE : isDefaults(source) ? DEFAULTS : OPAQUE;
    };
  }

  private static boolean isDefaults(ConfigSource source) {
    return SourceFile.LIBRARY_CLASS.matcher(source.getClass().getName()).matches()
        && String.valueOf(source.getName())
            .matches(
                "(?i)default ?values(ConfigSource)?|BuildTime RunTime Fixed|Run ?Time (Values|Defaults)");
  }

  /** Says whether it has what the process holds for other programs too. */
  boolean isAmbient() {
    return this == VARIABLES || this == PROPERTIES;
  }
}
