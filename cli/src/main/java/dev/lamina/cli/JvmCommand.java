package dev.lamina.cli;

import picocli.CommandLine.Mixin;

/** A command that needs running JVMs. */
abstract class JvmCommand extends Subcommand {
  @Mixin final JvmFlags jvmFlags = new JvmFlags();
}
