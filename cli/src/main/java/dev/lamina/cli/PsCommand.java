package dev.lamina.cli;

import dev.lamina.cli.client.Processes;
import dev.lamina.cli.fleet.Selection;
import dev.lamina.jmx.export.Columns;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "ps",
    header = "List your JVMs that run the agent, or the members of a fleet.",
    description = {
      "Without --fleet, it only reads the process table, the JVMs' performance counters and the manifests of the apps' jars, and contacts none of them. Arguments are left out, since they may hold secrets.",
      "The --pid of other commands takes a PID, or a part of one APP."
    },
    footer = {"  lamina ps", "  lamina ps --fleet etcd://etcd1:2379/lamina/shop/"})
final class PsCommand extends Subcommand {
  @Mixin final FleetFlags fleet = new FleetFlags();

  @Override
  public Integer call() throws IOException {
    return fleet.isGiven() ? listMembers() : listLocal();
  }

  private int listMembers() throws IOException {
    Selection selection = fleet.open(this);
    selection.fleet().close();
    Columns table = new Columns("MEMBER", "HOST", "PID", "STARTED", "APP");
    selection
        .members()
        .forEach(
            (name, one) ->
                table.add(
                    name,
                    one.host(),
                    String.valueOf(one.pid()),
                    one.started().toString(),
                    one.app()));
    if (json != null) {
      json.putJvms(
          selection.members().entrySet().stream()
              .map(one -> JvmAnswer.of(one.getValue()).from(one.getKey()))
              .toList());
    }
    print(table.toString());
    if (selection.members().isEmpty()) {
      warn("lamina: " + selection.whyEmpty());
    }
    return OK;
  }

  private int listLocal() {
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
