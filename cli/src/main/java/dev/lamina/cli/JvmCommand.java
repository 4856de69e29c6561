package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import java.io.IOException;
import picocli.CommandLine.Mixin;

/** A command that needs a running JVM. */
abstract class JvmCommand extends Subcommand {
  @Mixin final JvmFlags jvmFlags = new JvmFlags();

  /** Prints a JVM's problems, and returns the exit status that they call for. */
  static int reportHealth(RunningJvm jvm, Subcommand command) throws IOException {
    jvm.read("Config", "Problems").forEach(command::warn);
    return jvm.read("Config", "Healthy").contains("true") ? OK : PROBLEM;
  }
}
