package dev.lamina.integrations.microprofile;

import dev.lamina.runtime.internal.tree.Layer;
import org.eclipse.microprofile.config.spi.ConfigSource;

/** What a config source is, which decides how its values are masked, listed and named. */
enum SourceKind {
  FILE,
  VARIABLES,
  PROPERTIES,
  KEYCLOAK_ARGUMENTS,
  KEYCLOAK_VARIABLES,
  /** Anything else, such as a key store, Vault or the defaults. Its values are masked whole. */
  OPAQUE;

  /** It goes by the class too, since a subclass with the name of a file may decrypt that file. */
  static SourceKind of(ConfigSource source) {
    return switch (source.getClass().getName()) {
      case "io.smallrye.config.SysPropConfigSource" -> PROPERTIES;
      case "io.smallrye.config.EnvConfigSource" -> VARIABLES;
      case "org.keycloak.quarkus.runtime.configuration.ConfigArgsConfigSource" ->
          KEYCLOAK_ARGUMENTS;
      case "org.keycloak.quarkus.runtime.configuration.KcEnvConfigSource" -> KEYCLOAK_VARIABLES;
      default -> SourceFile.of(source) != null ? FILE : OPAQUE;
    };
  }

  Layer.Kind layerKind() {
    return this == FILE || this == OPAQUE ? Layer.Kind.OBSERVED : Layer.Kind.PROCESS;
  }

  /** Says whether it has what the process holds for other programs too. */
  boolean isAmbient() {
    return this == VARIABLES || this == PROPERTIES;
  }
}
