package dev.lamina.cli;

import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One change of several JVMs: all of them, or none. */
final class JointChange {
  private final Jvms jvms;
  private final ChangeRequest request;

  JointChange(Jvms jvms, ChangeRequest request) {
    this.jvms = jvms;
    this.request = request;
  }

  List<JvmAnswer> make() {
    List<JvmAnswer> tried = jvms.askAll(this::tryOut);
    if (request.action() == ChangeRequest.Action.UNDO && failedAmong(tried).isEmpty()) {
      tried = requireTheSameKeys(tried);
    }
    String failed = failedAmong(tried);
    if (request.isDryRun()) {
      return tried;
    } else if (!failed.isEmpty()) {
      return notChanged(tried);
    }
    Map<String, JvmAnswer> trials = byName(tried);
    List<JvmAnswer> made =
        jvms.ask(
            jvms.names(),
            name -> agent -> JvmAnswer.of(agent.change(asTried(reportOf(trials, name)))));
    return failedAmong(made).isEmpty() ? made : takeBack(made);
  }

  /**
   * Returns the answers to a trial that some have failed, as those of a change that was not made.
   */
  static List<JvmAnswer> notChanged(List<JvmAnswer> tried) {
    Failure others =
        new Failure(
            Failure.Kind.NOT_CHANGED,
            "not changed, because of "
                + failedAmong(tried)
                + "; --partial changes those that can be");
    return tried.stream()
        .map(one -> one.error() != null ? one : JvmAnswer.failed(one.jvm(), others))
        .toList();
  }

  private JvmAnswer tryOut(AgentClient agent) throws IOException {
    if (agent.isOlder() && !request.isDryRun()) {
      throw new Failure.Thrown(
          Failure.Kind.OLD_AGENT, "its agent is too old to try a change first or to take one back");
    }
    return JvmAnswer.of(agent.change(request.with(request.reason(), true, request.mustApply())));
  }

  /**
   * Each JVM has a history of its own, and its last change may be another than the one that is
   * meant.
   */
  private static List<JvmAnswer> requireTheSameKeys(List<JvmAnswer> tried) {
    Function<JvmAnswer, List<Key>> keys =
        one ->
            one.report(ChangeReport.class).keys().stream().map(key -> Key.of(key.key())).toList();
    if (tried.stream().map(keys).distinct().count() == 1) {
      return tried;
    }
    return tried.stream()
        .map(
            one ->
                JvmAnswer.failed(
                    one.jvm(),
                    new Failure(
                        Failure.Kind.REFUSED,
                        "here it would undo a change of "
                            + keys.apply(one).stream()
                                .map(Key::toString)
                                .collect(Collectors.joining(", "))
                            + ", but not on all the others; undo it in each JVM by its number")))
        .toList();
  }

  /** An undo must take back the change that was tried, even if another has come since. */
  private ChangeRequest asTried(ChangeReport trial) {
    return trial.undoes() == 0
        ? request
        : ChangeRequest.undo(trial.undoes()).with(request.reason(), false, request.mustApply());
  }

  private List<JvmAnswer> takeBack(List<JvmAnswer> made) {
    String cause = "the change failed on " + failedAmong(made);
    Map<String, JvmAnswer> answers = byName(made);
    List<String> changed =
        made.stream()
            .filter(one -> one.error() == null && one.report(ChangeReport.class).number() != 0)
            .map(JvmAnswer::jvm)
            .toList();
    Map<String, JvmAnswer> undone =
        byName(
            jvms.ask(
                changed,
                name ->
                    agent ->
                        JvmAnswer.of(
                            agent.change(
                                ChangeRequest.undo(reportOf(answers, name).number())
                                    .with(cause, false, false)))));
    return made.stream().map(one -> whatHolds(one, undone.get(one.jvm()), cause)).toList();
  }

  private static JvmAnswer whatHolds(JvmAnswer made, @Nullable JvmAnswer undone, String cause) {
    Failure own = made.error();
    if (own != null) {
      return own.kind() == Failure.Kind.REFUSED
          ? made
          : made.failing(
              new Failure(
                  own.kind(),
                  own.message()
                      + "\nit is not known whether the change holds here; see `lamina history`"));
    } else if (undone == null) {
      return JvmAnswer.failed(
          made.jvm(),
          new Failure(Failure.Kind.NOT_CHANGED, "there was nothing to change here, and " + cause));
    }
    Failure ofUndo = undone.error();
    return ofUndo == null
        ? JvmAnswer.undone(made.jvm(), cause)
        : made.failing(
            new Failure(
                Failure.Kind.NOT_UNDONE,
                cause + ", but it was made here, and undoing it has failed: " + ofUndo.message()));
  }

  static String failedAmong(List<JvmAnswer> answers) {
    return JvmNames.brief(
        answers.stream().filter(one -> one.error() != null).map(JvmAnswer::jvm).toList());
  }

  private static Map<String, JvmAnswer> byName(List<JvmAnswer> answers) {
    return answers.stream().collect(Collectors.toMap(JvmAnswer::jvm, Function.identity()));
  }

  private static ChangeReport reportOf(Map<String, JvmAnswer> answers, String name) {
    return Objects.requireNonNull(answers.get(name)).report(ChangeReport.class);
  }
}
