package dev.lamina.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.cli.client.RunningJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The flags that name a running JVM. A password is never one of them, since {@code ps} shows it.
 */
final class JvmFlags {
  private static final String PASSWORD_VARIABLE = "JMX_PASSWORD";

  @CommandLine.Option(
      names = "--pid",
      paramLabel = "PID|NAME",
      converter = PidOrName.Converter.class,
      description =
          "A JVM of your own on this machine: its PID in `lamina ps`, or a part of its APP.")
  private @Nullable PidOrName pid;

  @CommandLine.Option(
      names = "--url",
      paramLabel = "HOST:PORT",
      description = "A JMX connector; a whole service:jmx: address works too.")
  private @Nullable String url;

  @CommandLine.Option(
      names = "--user",
      paramLabel = "NAME",
      description =
          "The JMX user. The password comes from --password-file, the variable "
              + PASSWORD_VARIABLE
              + ", or a prompt.")
  private @Nullable String user;

  @CommandLine.Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "A file that holds just the JMX password.")
  private @Nullable Path passwordFile;

  boolean isGiven() {
    return pid != null || url != null || user != null || passwordFile != null;
  }

  RunningJvm connect(Subcommand command) throws IOException {
    if (pid != null && url == null && user == null && passwordFile == null) {
      return RunningJvm.withPid(pid.amongJvmsWithAgent());
    } else if (pid != null) {
      throw command.badUsage("--pid needs no --url, --user or password; give one way or the other");
    } else if (url == null) {
      throw command.badUsage(
          "name the JVM with --pid or --url; `lamina ps` lists those on this machine");
    } else if (user == null && passwordFile != null) {
      throw command.badUsage("--password-file needs --user");
    }
    return RunningJvm.at(url, user, user == null ? null : password(command));
  }

  private String password(Subcommand command) throws IOException {
    if (passwordFile != null) {
      return Terminal.withoutLineEnd(new String(Files.readAllBytes(passwordFile), UTF_8));
    }
    String password = command.invocation.process().variables().get(PASSWORD_VARIABLE);
    password = password != null ? password : Terminal.prompt("JMX password of " + user);
    if (password == null) {
      throw command.badUsage(
          "there is no terminal to ask for the password; use --password-file or "
              + PASSWORD_VARIABLE);
    }
    return password;
  }
}
