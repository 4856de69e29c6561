package dev.lamina.cli;

import dev.lamina.cli.fleet.Selection;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.secrets.Credentials;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** A command that changes overrides. */
abstract class ChangeCommand extends JvmCommand {
  @CommandLine.Option(
      names = "--dry-run",
      description = "Check the change and give its verdicts, but change nothing.")
  boolean isDryRun;

  @CommandLine.Option(
      names = "--must-apply",
      description =
          "Change nothing, and exit with 1, unless a reader gets the change while the app runs, and no listener fails.")
  boolean mustApply;

  @CommandLine.Option(
      names = "--partial",
      description = "With several JVMs: change those that can be, even if another refuses.")
  boolean isPartial;

  @Mixin final ReasonFlag reason = new ReasonFlag();

  /** Makes a change, prints the answers, and returns the exit status. */
  final int change(ChangeRequest plain) throws IOException {
    ChangeRequest request = plain.with(reason.text, isDryRun, mustApply);
    try (Jvms jvms = jvmFlags.open(this)) {
      Selection members = jvms.members();
      return jvmFlags.print(
          this,
          members == null ? changeEach(jvms, request) : changeMembers(jvms, members, request));
    }
  }

  private List<JvmAnswer> changeEach(Jvms jvms, ChangeRequest request) {
    return isPartial || jvms.names().size() == 1
        ? jvms.askAll(agent -> JvmAnswer.of(agent.change(request)))
        : new JointChange(jvms, request).make();
  }

  private List<JvmAnswer> changeMembers(Jvms jvms, Selection members, ChangeRequest plain)
      throws IOException {
    ChangeRequest request =
        plain.with(Credentials.maskInside(plain.reason().strip()), isDryRun, mustApply);
    if (!request.values().isEmpty()) {
      jvms.requireAny();
    }
    try {
      FleetChange change = new FleetChange(members, request, isPartial);
      List<JvmAnswer> refusal = change.refusalOfKeys();
      return !refusal.isEmpty()
          ? refusal
          : members.isWholeFleet() ? change.make() : changeEach(jvms, request);
    } catch (IOException e) {
      throw new Failure.Thrown(Failure.Kind.UNREACHABLE, String.valueOf(e.getMessage()));
    }
  }
}
