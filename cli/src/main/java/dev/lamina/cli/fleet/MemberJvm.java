package dev.lamina.cli.fleet;

import dev.lamina.cli.client.RunningJvm;
import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.fleet.FleetAnswer;
import dev.lamina.jmx.fleet.FleetRequest;
import dev.lamina.jmx.fleet.Registration;
import dev.lamina.jmx.report.Failure;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** One member, as a JVM whose reports a command can ask for. */
public record MemberJvm(Selection selection, Registration member) implements RunningJvm {
  @Override
  public AgentClient agent() {
    return AgentClient.ofReportsAlone(this);
  }

  @Override
  public List<String> read(String type, String attribute) throws IOException {
    FleetRequest.Operation operation =
        FleetRequest.Operation.valueOf(attribute.toUpperCase(Locale.ROOT));
    return List.of(reportIn(selection.answerOf(member, operation, "")));
  }

  @Override
  public String call(String type, String operation, String... arguments) throws IOException {
    if (operation.equals("keys")) {
      return reportIn(selection.answerOf(member, FleetRequest.Operation.KEYS, arguments[0]));
    } else if (!operation.equals("change")) {
      throw new IllegalArgumentException("that can't be done through etcd; use --pid or --url");
    }
    // A change goes to this member alone, since the command may mean to spare the others.
    Map<String, FleetAnswer> answers =
        selection.fleet().ask(FleetRequest.Operation.CHANGE, arguments[0], List.of(member), false);
    return reportIn(Objects.requireNonNull(answers.get(member.id())));
  }

  private static String reportIn(FleetAnswer answer) throws Failure.Thrown {
    Failure error = answer.error();
    if (error != null) {
      throw new Failure.Thrown(error.kind(), error.message());
    }
    return answer.report();
  }

  /** The fleet's connection is the command's. */
  @Override
  public void close() {}
}
