package dev.lamina.cli;

import dev.lamina.cli.client.Processes;
import dev.lamina.jmx.export.Columns;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;

@Command(
    name = "ps",
    header = "List your JVMs that run the agent.",
    description =
        "It only reads the process table, and contacts none of them. Arguments are left out, since they may hold secrets.",
    footer = "  lamina ps")
final class PsCommand extends Subcommand {
  private static final Set<String> WITH_VALUE =
      Set.of(
          "-cp",
          "-classpath",
          "--class-path",
          "-p",
          "--module-path",
          "--upgrade-module-path",
          "--add-modules",
          "--add-opens",
          "--add-exports",
          "--add-reads",
          "--patch-module",
          "--limit-modules",
          "--enable-native-access",
          "--source");

  @Override
  public Integer call() {
    ProcessHandle self = ProcessHandle.current();
    Optional<String> user = self.info().user().filter(name -> !name.equals("root"));
    Columns table = new Columns("PID", "STARTED", "APP");
    ProcessHandle.allProcesses()
        .filter(
            process ->
                !process.equals(self) && (user.isEmpty() || process.info().user().equals(user)))
        .filter(process -> Processes.runsAgent(process) && !Processes.isNoJvm(process.pid()))
        .sorted()
        .forEach(
            process -> table.add(String.valueOf(process.pid()), started(process), appOf(process)));
    print(table.toString());
    return OK;
  }

  private static String started(ProcessHandle process) {
    return process
        .info()
        .startInstant()
        .map(time -> time.truncatedTo(ChronoUnit.SECONDS).toString())
        .orElse("?");
  }

  /** Returns the main class, jar or module: the first word that is no flag of the launcher. */
  private static String appOf(ProcessHandle process) {
    List<String> words = Processes.argumentsOf(process);
    for (int i = 0; i < words.size(); i += WITH_VALUE.contains(words.get(i)) ? 2 : 1) {
      if (!words.get(i).startsWith("-")) {
        return words.get(i);
      }
    }
    return "?";
  }
}
