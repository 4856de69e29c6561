package dev.lamina.cli;

import dev.lamina.jmx.report.HistoryReport;
import dev.lamina.runtime.internal.notify.AuditLines;
import dev.lamina.runtime.internal.state.AuditFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "history",
    header = "List the last changes, expiries and refusals.",
    description =
        "Up to 1,000, oldest first: when, what, old and new, who, from where, why, and the number for undo.",
    footer = {"  lamina history --pid 4711", "  lamina history --state /var/lib/shop"})
final class HistoryCommand extends JvmCommand {
  private static final String EMPTY = "Nothing has changed since the start.";

  @CommandLine.Option(
      names = "--state",
      paramLabel = "DIR",
      description = "The state folder of an app, which need not be running.")
  @Nullable Path state;

  @Override
  public Integer call() throws IOException {
    if (state == null) {
      return jvmFlags.ask(
          this,
          agent -> {
            HistoryReport report = agent.history();
            return report.history().isEmpty()
                ? JvmAnswer.of(report).warning(EMPTY)
                : JvmAnswer.of(report);
          });
    } else if (jvmFlags.isGiven()) {
      throw badUsage("give --state or a running JVM, not both");
    } else if (!Files.isDirectory(state)) {
      throw new IOException(state + " is no folder; give the one that the option state names");
    }
    AuditFile file = new AuditFile(state);
    AuditLines.Content content = AuditLines.read(file, entry -> true);
    HistoryReport report = new HistoryReport(content.entries(), 0);
    tell(report, report.toString());
    if (content.skipped() > 0) {
      warn(
          file.path()
              + ": warning: lines that are torn or of a later format are left out: "
              + content.skipped());
    } else if (!file.exists()) {
      warn("There is no " + file.path() + ", so no change has been recorded in this folder.");
    }
    return OK;
  }
}
