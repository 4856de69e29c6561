package dev.lamina.jmx;

import dev.lamina.jmx.fleet.FleetAnswer;
import dev.lamina.jmx.fleet.FleetEdit;
import dev.lamina.jmx.fleet.FleetMember;
import dev.lamina.jmx.fleet.FleetRequest;
import dev.lamina.jmx.fleet.KeysToSet;
import dev.lamina.jmx.fleet.Responder;
import dev.lamina.jmx.fleet.SharedOverride;
import dev.lamina.jmx.fleet.ThisJvm;
import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.HistoryReport;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.commit.Trial;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.override.FleetOverrides;
import dev.lamina.runtime.internal.override.PersistedOverrides;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Answers the requests that come through etcd, with the same reports as any other way. Others can
 * read etcd, so nothing goes there that would tell of a secret, not even a digest.
 */
public final class FleetAnswers implements Responder {
  private static final Set<ChangeRequest.Action> OF_COMMANDS =
      Set.of(
          ChangeRequest.Action.SET,
          ChangeRequest.Action.SET_FOR,
          ChangeRequest.Action.PERSIST,
          ChangeRequest.Action.UNSET,
          ChangeRequest.Action.UNDO);

  private final Engine engine;
  private final Loggers loggers;
  private final FleetOverrides fleet;
  private final Looks looks;
  private final Changes changes;

  private FleetAnswers(Engine engine, Loggers loggers, FleetOverrides fleet) {
    this.engine = engine;
    this.loggers = loggers;
    this.fleet = fleet;
    this.looks = new Looks(engine);
    this.changes = new Changes(engine);
  }

  /**
   * Returns an engine's member of its fleet, which has yet to be run.
   *
   * @throws IllegalArgumentException if a setting is not valid
   */
  public static FleetMember memberFor(Engine engine, Loggers loggers) {
    FleetOverrides fleet = engine.overrides().joinFleet();
    return new FleetMember(engine, fleet, new FleetAnswers(engine, loggers, fleet));
  }

  @Override
  public FleetAnswer answer(FleetRequest request, Situation situation) {
    try {
      return ClientErrors.sanitize(() -> perform(request, situation));
    } catch (IllegalArgumentException | IllegalStateException e) {
      return FleetAnswer.failed(
          e instanceof IllegalArgumentException ? Failure.Kind.REFUSED : Failure.Kind.INTERNAL,
          String.valueOf(e.getMessage()));
    }
  }

  private FleetAnswer perform(FleetRequest request, Situation situation) {
    String argument = request.argument();
    return switch (request.operation()) {
      case STATUS -> answerWith(looks.status(true));
      case OVERVIEW -> answerWith(looks.status(false));
      case HISTORY -> answerWith(request.members().isEmpty() ? sharedHistory() : looks.history());
      case LOGGERS -> answerWith(Looks.loggers(loggers));
      case KEYS -> answerWith(keys(ReportOperations.keysRequest(argument)));
      case CHANGE -> changeOwn(request.who(), ReportOperations.changeRequest(argument));
      case ADMIT -> admit(ReportJson.read(KeysToSet.class, argument).keys());
      case LAST_CHANGE -> new FleetAnswer(String.valueOf(situation.lastChange()), null);
      case TRY -> answerWith(tryOut(ReportJson.read(FleetEdit.class, argument)));
      case CHANGED -> answerWith(changed(ReportJson.read(FleetEdit.class, argument), situation));
    };
  }

  private static FleetAnswer answerWith(Record report) {
    return new FleetAnswer(ReportJson.write(report), null);
  }

  /** A list leaves out the member's name, by which no two answers would be equal. */
  private KeysReport keys(KeysRequest asked) {
    KeysReport page =
        looks.page(
            new KeysRequest(
                asked.key(),
                asked.scope(),
                asked.withReaders(),
                asked.withDefaults(),
                "",
                asked.skip()));
    if (page.hasMore()) {
      throw new IllegalArgumentException(
          "there are too many keys for etcd; name a section, or ask this JVM with --pid or --url");
    }
    List<KeyReport> keys =
        page.keys().stream()
            .filter(
                key -> !asked.key().isBlank() || !Key.of(key.key()).equals(Key.of(ThisJvm.NAME)))
            .toList();
    return new KeysReport(
        keys, page.notes(), page.problems(), page.version(), false, null, page.error());
  }

  private HistoryReport sharedHistory() {
    HistoryReport own = looks.history();
    return new HistoryReport(fleet.history().renumber(own.history()), own.process());
  }

  /** A secret is {@code FORBIDDEN}, which not even {@code --partial} gets past. */
  private FleetAnswer admit(List<KeysToSet.Entry> keys) {
    Snapshot view = engine.operatorView().snapshot();
    for (KeysToSet.Entry one : keys) {
      Key key = Key.of(one.key().strip());
      String value = one.hasTrivialValue() ? "true" : null;
      if (Masking.isSecret(view.node(key), value)
          || Masking.isSecret(engine.snapshot().node(key), value)) {
        return FleetAnswer.failed(
            Failure.Kind.FORBIDDEN, SafeText.brief(key.toString()) + ": " + KeysToSet.IS_SECRET);
      }
    }
    return keys.stream()
        .flatMap(one -> Stream.ofNullable(fleet.objectionTo(Key.of(one.key().strip()))))
        .findFirst()
        .map(fault -> FleetAnswer.failed(Failure.Kind.REFUSED, fault.toString()))
        .orElse(new FleetAnswer("", null));
  }

  private FleetAnswer changeOwn(String who, ChangeRequest request) {
    if (!OF_COMMANDS.contains(request.action())) {
      throw new IllegalArgumentException("no command makes that change");
    }
    FleetAnswer admitted = admit(KeysToSet.of(request).keys());
    return admitted.error() != null
        ? admitted
        : answerWith(changes.make(new Caller(SafeText.brief(who), "etcd, as claimed"), request));
  }

  private ChangeReport tryOut(FleetEdit edit) {
    Trial trial =
        fleet.tryOut(
            edit.written().stream().map(one -> one.toWanted(0)).toList(),
            edit.removed().stream().map(Key::of).toList());
    List<KeyReport> keys = changes.ofDryRun(trial, edit.keys());
    return reportOf(edit, 0, keys, trial.candidate(), ListenerResults.none());
  }

  private ChangeReport changed(FleetEdit edit, Situation situation) {
    List<Fault> refusals = fleet.refusalsOf(edit.keys());
    if (!refusals.isEmpty()) {
      throw Fault.asException(refusals);
    } else if (edit.mustApply() && !situation.listeners().failures().isEmpty()) {
      throw new IllegalArgumentException(
          SafeText.line(String.join("; ", situation.listeners().failures())));
    }
    return reportOf(
        edit,
        situation.revision(),
        changes.now(edit.keys()),
        engine.snapshot(),
        situation.listeners());
  }

  /** Takes the change's number, which is 0 in a trial. */
  private ChangeReport reportOf(
      FleetEdit edit,
      long number,
      List<KeyReport> keys,
      Snapshot snapshot,
      ListenerResults listeners) {
    List<String> notes = new ArrayList<>();
    List<KeyReport> reports = new ArrayList<>();
    for (KeyReport inEffect : keys) {
      Key key = Key.of(inEffect.key());
      Optional<SharedOverride> written =
          edit.written().stream().filter(one -> Key.of(one.key()).equals(key)).findFirst();
      Node node = snapshot.node(key);
      boolean isHidden =
          node.kind() == Layer.Kind.OVERRIDES
              && !FleetOverrides.gives(node)
              && !PersistedOverrides.isOrigin(node.source());
      // A canary has the new value already.
      boolean isMissed =
          isHidden && written.filter(one -> !one.value().equals(node.value())).isPresent();
      KeyReport report = isMissed ? asUnread(inEffect) : inEffect;
      reports.add(report);
      if (isHidden) {
        notes.add(
            "Its own override of "
                + SafeText.brief(report.key())
                + " hides the fleet's; remove that with unset --member.");
      }
      if (edit.mustApply()
          && report.readers().stream()
              .noneMatch(written.isPresent() ? Verdict::takesValue : Verdict::followsChanges)) {
        throw new IllegalArgumentException(
            SafeText.line(SafeText.brief(report.key()))
                + ": no reader gets this change while the app runs"
                + report.readersText());
      }
    }
    return new ChangeReport(
        edit.command().action().toString(),
        number == 0,
        number,
        edit.command().undoes(),
        engine.version(),
        "",
        reports,
        0,
        notes,
        listeners.unfinished());
  }

  private static KeyReport asUnread(KeyReport key) {
    return key.withReaders(
        key.readers().stream()
            .map(one -> Verdict.unread(one.reader(), "this JVM's own override wins"))
            .toList());
  }
}
