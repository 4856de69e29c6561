package dev.lamina.cli.fleet;

import dev.lamina.jmx.fleet.FleetAnswer;
import dev.lamina.jmx.fleet.FleetRequest;
import dev.lamina.jmx.fleet.Registration;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The members that a command has named. A question that each of them gets is sent only once. */
public final class Selection {
  private record Question(FleetRequest.Operation operation, String argument) {}

  private final Fleet fleet;
  private final Map<String, Registration> members;
  private final boolean isWholeFleet;
  private final Map<Question, Map<String, FleetAnswer>> known = new HashMap<>();

  private Selection(Fleet fleet, Map<String, Registration> members, boolean isWholeFleet) {
    this.fleet = fleet;
    this.members = members;
    this.isWholeFleet = isWholeFleet;
  }

  /** Takes members' names or hosts, or none for all. A name that fits no member is refused. */
  public static Selection of(Fleet fleet, List<String> names) throws IOException {
    Map<String, Registration> all = fleet.members();
    Map<String, Registration> chosen = new TreeMap<>(names.isEmpty() ? all : Map.of());
    for (String name : names) {
      boolean isName = all.values().stream().anyMatch(one -> one.name().equals(name));
      Map<String, Registration> found = new HashMap<>(all);
      found
          .entrySet()
          .removeIf(
              one ->
                  !one.getKey().equals(name)
                      && !name.equals(isName ? one.getValue().name() : one.getValue().host()));
      if (found.isEmpty()) {
        throw new Failure.Thrown(
            Failure.Kind.NO_AGENT,
            SafeText.line(
                "the fleet has no member "
                    + name
                    + "; "
                    + Nearest.remedy(name, all.keySet(), "`lamina ps --fleet` lists them")));
      }
      chosen.putAll(found);
    }
    return new Selection(fleet, chosen, names.isEmpty());
  }

  public Fleet fleet() {
    return fleet;
  }

  /** Returns them by their names. */
  public Map<String, Registration> members() {
    return members;
  }

  public String whyEmpty() {
    return "no JVM is registered at " + fleet.name() + "; start them with that as the option fleet";
  }

  public boolean isWholeFleet() {
    return isWholeFleet;
  }

  /** Returns the answers by the members' ids. */
  public Map<String, FleetAnswer> askAll(FleetRequest.Operation operation, String argument)
      throws IOException {
    return fleet.ask(operation, argument, members.values(), isWholeFleet);
  }

  /** If etcd fails, that is each member's answer, so that they do not try it in turn. */
  synchronized FleetAnswer answerOf(
      Registration member, FleetRequest.Operation operation, String argument) {
    Map<String, FleetAnswer> answers =
        known.computeIfAbsent(
            new Question(operation, argument),
            any -> {
              try {
                return askAll(operation, argument);
              } catch (IOException e) {
                FleetAnswer failure =
                    FleetAnswer.failed(Failure.Kind.UNREACHABLE, String.valueOf(e.getMessage()));
                return members.values().stream()
                    .collect(
                        Collectors.toMap(
                            Registration::id, one -> failure, (first, second) -> first));
              }
            });
    return Objects.requireNonNull(answers.get(member.id()));
  }
}
