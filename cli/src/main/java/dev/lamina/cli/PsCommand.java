package dev.lamina.cli;

import dev.lamina.cli.client.Processes;
import dev.lamina.jmx.export.Columns;
import java.time.temporal.ChronoUnit;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "ps",
    header = "List your JVMs that run the agent.",
    description = {
      "It only reads the process table and the manifests of the apps' jars, and contacts none of them. Arguments are left out, since they may hold secrets.",
      "The --pid of other commands takes a PID, or a part of one APP."
    },
    footer = "  lamina ps")
final class PsCommand extends Subcommand {
  @Override
  public Integer call() {
    List<ProcessHandle> jvms = Processes.jvms().stream().filter(Processes::runsAgent).toList();
    if (json != null) {
      json.putJvms(
          jvms.stream()
              .map(
                  jvm ->
                      JvmAnswer.of(new Started(started(jvm), Processes.appOf(jvm)))
                          .from(String.valueOf(jvm.pid())))
              .toList());
    }
    print(table(jvms));
    return OK;
  }

  /** What {@code --json} says of each. */
  record Started(String started, String app) {}

  static String table(List<ProcessHandle> jvms) {
    Columns table = new Columns("PID", "STARTED", "APP");
    jvms.forEach(jvm -> table.add(String.valueOf(jvm.pid()), started(jvm), Processes.appOf(jvm)));
    return table.toString();
  }

  private static String started(ProcessHandle process) {
    return process
        .info()
        .startInstant()
        .map(time -> time.truncatedTo(ChronoUnit.SECONDS).toString())
        .orElse("?");
  }
}
