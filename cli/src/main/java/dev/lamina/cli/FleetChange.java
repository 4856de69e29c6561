package dev.lamina.cli;

import dev.lamina.cli.fleet.EditPlans;
import dev.lamina.cli.fleet.Fleet;
import dev.lamina.cli.fleet.Selection;
import dev.lamina.jmx.fleet.FleetAnswer;
import dev.lamina.jmx.fleet.FleetCommand;
import dev.lamina.jmx.fleet.FleetRequest.Operation;
import dev.lamina.jmx.fleet.KeysToSet;
import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.EditedLayers;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One change through etcd. It is tried by every member, and then written in one transaction. */
final class FleetChange {
  /** Each further one follows a change that another command has made meanwhile. */
  private static final int ATTEMPTS = 5;

  private static final Key LOG_LEVELS = Key.of("Logging:LogLevel");

  private final Selection members;
  private final Fleet fleet;
  private final ChangeRequest request;
  private final boolean isPartial;

  FleetChange(Selection members, ChangeRequest request, boolean isPartial) {
    this.members = members;
    this.fleet = members.fleet();
    this.request = request;
    this.isPartial = isPartial;
  }

  /**
   * Asks about the keys before any value is sent, since etcd keeps what it has once been given.
   * Returns the answers of a refusal, or none.
   */
  List<JvmAnswer> refusalOfKeys() throws IOException {
    refuseWhatTheValuesShowToBeSecret();
    if (request.values().stream()
        .allMatch(one -> Key.of(one.key().strip()).startsWith(LOG_LEVELS))) {
      return List.of();
    }
    List<JvmAnswer> answers =
        byName(
            members.askAll(Operation.ADMIT, ReportJson.write(KeysToSet.of(request))),
            (name, report) -> JvmAnswer.empty(name));
    Optional<Failure> secret =
        answers.stream()
            .flatMap(one -> Stream.ofNullable(one.error()))
            .filter(error -> error.kind() == Failure.Kind.FORBIDDEN)
            .findFirst();
    if (secret.isPresent()) {
      Failure refusal = new Failure(Failure.Kind.REFUSED, secret.get().message());
      return answers.stream().map(one -> JvmAnswer.failed(one.jvm(), refusal)).toList();
    }
    return goesOn(answers) ? List.of() : JointChange.notChanged(answers);
  }

  /**
   * The members see only the keys. So what a value tells, by its shape or as the name of the value
   * beside it, is judged here.
   */
  private void refuseWhatTheValuesShowToBeSecret() {
    Layer layer = EditedLayers.empty("the command", Layer.Kind.OVERRIDES);
    for (ChangeRequest.Value one : request.values()) {
      layer =
          EditedLayers.with(
              layer, new LayerEntry(Key.of(one.key().strip()), one.value(), false, false, "", 0));
    }
    Snapshot alone = new Snapshot(List.of(layer), new TreeRules(new SecretKeys()));
    for (ChangeRequest.Value one : request.values()) {
      if (Masking.holdsSecretBeyondName(alone.node(Key.of(one.key().strip())), one.value())) {
        throw new IllegalArgumentException(
            SafeText.line(SafeText.brief(one.key())) + ": " + KeysToSet.IS_SECRET);
      }
    }
  }

  /** Even with {@code --partial}, one member must agree, unless there is none. */
  private boolean goesOn(List<JvmAnswer> answers) {
    long failed = answers.stream().filter(one -> one.error() != null).count();
    return failed == 0 || (isPartial && (failed < answers.size() || request.values().isEmpty()));
  }

  List<JvmAnswer> make() throws IOException {
    long undone = 0;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      EditPlans plans = new EditPlans(fleet, request);
      boolean isUndo = request.action() == ChangeRequest.Action.UNDO;
      // A further attempt must take back the same change, and not the one that came between.
      undone = isUndo && undone == 0 ? changeToUndo(plans) : undone;
      EditPlans.Plan plan = isUndo ? plans.undo(undone) : plans.setOrUnset();
      List<JvmAnswer> tried =
          reportsOf(members.askAll(Operation.TRY, ReportJson.write(plan.edit())), plan);
      if (request.isDryRun() || plan.isEmpty()) {
        return tried.isEmpty() ? withoutMembers(plan, 0) : tried;
      } else if (!goesOn(tried)) {
        return JointChange.notChanged(tried);
      }
      // The plan is made again, so that the time of the trial is not taken from a --for.
      Fleet.Written written =
          fleet.write(isUndo ? plan : plans.setOrUnset(), members.members().values());
      if (written != null) {
        return tried.isEmpty()
            ? withoutMembers(plan, written.number())
            : afterWriting(written, plan);
      }
    }
    throw new IllegalArgumentException(
        "other commands keep changing the fleet's overrides, so this one has changed nothing; try again");
  }

  /**
   * A change that has only removed overrides has left none behind, but the members have seen it.
   */
  private long changeToUndo(EditPlans plans) throws IOException {
    if (request.number() != 0) {
      return request.number();
    }
    return members.askAll(Operation.LAST_CHANGE, "").values().stream()
        .map(FleetAnswer::report)
        .filter(number -> number.matches("\\d{1,18}"))
        .mapToLong(Long::parseLong)
        .reduce(plans.newestChange(), Math::max);
  }

  private List<JvmAnswer> afterWriting(Fleet.Written written, EditPlans.Plan plan)
      throws IOException {
    List<JvmAnswer> made =
        reportsOf(written.answers(), plan).stream()
            .map(one -> whatHolds(one, written.number()))
            .toList();
    List<JvmAnswer> refusals =
        made.stream()
            .filter(one -> one.error() != null && one.error().kind() == Failure.Kind.REFUSED)
            .toList();
    return isPartial || refusals.isEmpty()
        ? made
        : takeBack(
            made, written.number(), "the change failed on " + JointChange.failedAmong(refusals));
  }

  private static JvmAnswer whatHolds(JvmAnswer answer, long number) {
    Failure error = answer.error();
    return error == null || error.kind() == Failure.Kind.REFUSED
        ? answer
        : answer.failing(
            new Failure(
                error.kind(),
                error.message()
                    + "\nit is not known whether change "
                    + number
                    + " holds here; it is in etcd, where a member that comes back gets it"));
  }

  /** What only a setter or a listener refuses shows too late for the trial. */
  private List<JvmAnswer> takeBack(List<JvmAnswer> made, long number, String cause) {
    Map<String, JvmAnswer> undone = new HashMap<>();
    String why = "another command has come between";
    try {
      EditPlans.Plan plan =
          new EditPlans(fleet, ChangeRequest.undo(number).with(cause, false, false)).undo(number);
      Fleet.Written written = fleet.write(plan, members.members().values());
      if (written != null) {
        reportsOf(written.answers(), plan)
            .forEach(one -> undone.put(one.jvm(), whatHolds(one, written.number())));
      }
    } catch (IOException | IllegalArgumentException e) {
      why = String.valueOf(e.getMessage());
    }
    List<JvmAnswer> answers = new ArrayList<>();
    for (JvmAnswer one : made) {
      JvmAnswer ofUndo = undone.get(one.jvm());
      Failure trouble = ofUndo == null ? new Failure(Failure.Kind.NOT_UNDONE, why) : ofUndo.error();
      answers.add(afterUndo(one, trouble, number, cause));
    }
    return answers;
  }

  /** Takes why the undo has failed on this member, or null. */
  private static JvmAnswer afterUndo(
      JvmAnswer made, @Nullable Failure trouble, long number, String cause) {
    if (trouble != null) {
      return made.failing(
          new Failure(
              Failure.Kind.NOT_UNDONE,
              cause + ", but undoing change " + number + " has failed: " + trouble.message()));
    }
    Failure own = made.error();
    if (own != null && own.kind() == Failure.Kind.REFUSED) {
      return made.failing(
          new Failure(own.kind(), own.message() + "\nso change " + number + " was undone again"));
    }
    return JvmAnswer.undone(made.jvm(), cause);
  }

  private List<JvmAnswer> reportsOf(Map<String, FleetAnswer> answers, EditPlans.Plan plan) {
    return byName(
        answers,
        (name, json) ->
            JvmAnswer.of(withNotes(ReportJson.read(ChangeReport.class, json), plan)).from(name));
  }

  private ChangeReport withNotes(ChangeReport report, EditPlans.Plan plan) {
    List<String> notes = new ArrayList<>(plan.notesToTell());
    notes.addAll(report.notes());
    return new ChangeReport(
        report.action(),
        request.isDryRun(),
        report.number(),
        report.undoes(),
        report.version(),
        "",
        report.keys(),
        0,
        notes,
        report.unfinishedListeners());
  }

  /** An override can be removed while all members are down, which it may be the cause of. */
  private List<JvmAnswer> withoutMembers(EditPlans.Plan plan, long number) {
    FleetCommand command = plan.edit().command();
    String summary =
        "No member is registered. It concerns "
            + plan.edit().keys().stream().map(Key::toString).collect(Collectors.joining(", "))
            + ".";
    ChangeReport report =
        new ChangeReport(
            command.action().toString(),
            request.isDryRun(),
            number,
            command.undoes(),
            0,
            SafeText.line(summary),
            List.of(),
            0,
            plan.notesToTell(),
            List.of());
    return List.of(JvmAnswer.of(report).from(fleet.name()));
  }

  private List<JvmAnswer> byName(
      Map<String, FleetAnswer> answers, BiFunction<String, String, JvmAnswer> reading) {
    List<JvmAnswer> all = new ArrayList<>();
    members
        .members()
        .forEach(
            (name, member) -> {
              FleetAnswer answer = Objects.requireNonNull(answers.get(member.id()));
              Failure error = answer.error();
              try {
                all.add(
                    error != null
                        ? JvmAnswer.failed(name, error)
                        : reading.apply(name, answer.report()));
              } catch (IllegalArgumentException malformed) {
                all.add(
                    JvmAnswer.failed(
                        name,
                        new Failure(
                            Failure.Kind.INTERNAL, String.valueOf(malformed.getMessage()))));
              }
            });
    return all;
  }
}
