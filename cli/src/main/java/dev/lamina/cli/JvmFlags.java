package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import dev.lamina.runtime.internal.secrets.Credentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that name running JVMs. A password is never one of them, since {@code ps} shows it. */
final class JvmFlags {
  private static final String PASSWORD_VARIABLE = "JMX_PASSWORD";

  @CommandLine.Option(
      names = "--pid",
      paramLabel = "PID|NAME",
      converter = PidOrName.Converter.class,
      description =
          "A JVM of your own on this machine: its PID in `lamina ps`, or a part of its APP. It can be repeated.")
  private final List<PidOrName> pids = new ArrayList<>();

  @CommandLine.Option(names = "--every", description = "Take all the JVMs that a NAME matches.")
  private boolean takesEvery;

  @CommandLine.Option(
      names = "--url",
      paramLabel = "HOST:PORT",
      description = "A JMX connector; a whole service:jmx: address works too. It can be repeated.")
  private final List<String> urls = new ArrayList<>();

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

  @CommandLine.Mixin final FleetFlags fleet = new FleetFlags();

  boolean isGiven() {
    return fleet.isGiven() || namesSingleJvms();
  }

  private boolean namesSingleJvms() {
    return !pids.isEmpty() || !urls.isEmpty() || takesEvery || user != null || passwordFile != null;
  }

  /** Asks the JVMs, prints their answers, and returns the exit status. */
  int ask(Subcommand command, Jvms.Question question) throws IOException {
    try (Jvms jvms = open(command)) {
      jvms.requireAny();
      return print(command, jvms.askAll(question));
    }
  }

  int print(Subcommand command, List<JvmAnswer> answers) {
    boolean areMembers =
        fleet.isGiven() && answers.stream().noneMatch(one -> one.jvm().contains("://"));
    return command.tell(
        answers,
        areMembers
            ? JvmNames::counted
            : takesEvery || answers.size() > 1 ? JvmNames::joined : null);
  }

  /** Connects to none of them yet. */
  Jvms open(Subcommand command) throws IOException {
    if (fleet.isGiven() && namesSingleJvms()) {
      throw command.badUsage("give either --fleet, or --pid and --url with their flags");
    } else if (fleet.isGiven()) {
      return new Jvms(fleet.open(command));
    } else if (pids.isEmpty() && urls.isEmpty()) {
      throw command.badUsage(
          "name the JVM with --pid or --url; `lamina ps` lists those on this machine");
    } else if (urls.isEmpty() && (user != null || passwordFile != null)) {
      throw command.badUsage("--user and a password are for --url; --pid needs neither");
    } else if (user == null && passwordFile != null) {
      throw command.badUsage("--password-file needs --user");
    } else if (takesEvery && pids.isEmpty()) {
      throw command.badUsage("--every goes with --pid NAME");
    }
    Map<String, Jvms.Connector> connectors = new LinkedHashMap<>();
    for (PidOrName given : pids) {
      try {
        given
            .amongJvmsWithAgent(takesEvery)
            .forEach(pid -> connectors.put(String.valueOf(pid), () -> RunningJvm.withPid(pid)));
      } catch (IOException noneOrSeveral) {
        connectors.put(
            given.text(),
            () -> {
              throw noneOrSeveral;
            });
      }
    }
    String password = user == null ? null : password(command);
    // An address with a login in it is refused, and must not be printed.
    urls.forEach(
        url ->
            connectors.put(
                url.replaceFirst("(?s).*@", Credentials.MASK + "@"),
                () -> RunningJvm.at(url, user, password)));
    return new Jvms(connectors);
  }

  private String password(Subcommand command) throws IOException {
    if (passwordFile != null) {
      return Terminal.valueIn(Files.readAllBytes(passwordFile), passwordFile.toString());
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
