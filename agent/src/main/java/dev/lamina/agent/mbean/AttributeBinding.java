package dev.lamina.agent.mbean;

import dev.lamina.agent.mbean.WritableAttribute.Unusable;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.bindings.WriteLog;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import org.jspecify.annotations.Nullable;

/** Keeps the attributes that one rule names in line with its key. */
final class AttributeBinding extends Binding<AttributeBinding.Offer> {
  /**
   * The key as a candidate has it.
   *
   * @param values what each attribute is to get, where it may refuse that
   * @param others those that follow without a say
   */
  record Offer(Node node, Map<BoundAttribute, Object> values, List<BoundAttribute> others) {}

  private final AttributeRule rule;
  private final RuleTargets targets;
  private final Engine engine;
  private final Runnable afterCommit;
  private volatile @Nullable Node inEffect;

  AttributeBinding(AttributeRule rule, RuleTargets targets, Engine engine, Runnable afterCommit) {
    super(List.of(Key.of(rule.key())));
    this.rule = rule;
    this.targets = targets;
    this.engine = engine;
    this.afterCommit = afterCommit;
  }

  RuleTargets targets() {
    return targets;
  }

  private static boolean isSet(Node node) {
    return node.value() != null || node.isList();
  }

  @Override
  protected Offer prepare(Snapshot candidate, Binder binder) {
    Node node = candidate.node(keys().get(0));
    Node before = inEffect;
    Offer offer = new Offer(node, new LinkedHashMap<>(), new ArrayList<>());
    if (before == null) {
      // Registering holds no lock, so the first value is left to catchUp.
      return offer;
    }
    // No MBean may keep an override from ending, or a key from going.
    boolean overrideEnds =
        before.kind() == Layer.Kind.OVERRIDES && node.kind() != Layer.Kind.OVERRIDES;
    boolean isSameText = node.value() != null && node.value().equals(before.value());
    for (BoundAttribute target : targets.find()) {
      Shape shape = target.shape();
      if (shape == null) {
        continue;
      }
      if (!isSet(node) || overrideEnds || isSameText) {
        offer.others.add(target);
      } else if (binder.errors() == 0) {
        Object value = binder.require(shape, node);
        if (value != null) {
          offer.values.put(target, value);
        }
      }
    }
    return offer;
  }

  @Override
  protected void write(@Nullable Offer offer, WriteLog log) {
    Node node = Objects.requireNonNull(offer).node;
    for (Map.Entry<BoundAttribute, Object> entry : offer.values.entrySet()) {
      BoundAttribute target = entry.getKey();
      try {
        if (!target.alreadyHas(entry.getValue())) {
          log.beforeWriting(nameOf(target), target.undo());
          target.take(entry.getValue());
        }
      } catch (InstanceNotFoundException hasGone) {
        target.mayHaveBeenReplaced();
      } catch (JMException | Unusable | RuntimeException e) {
        log.refuse(Fault.error(node.place(), rule.key(), nameOf(target) + " " + refusal(node, e)));
        return;
      }
    }
    for (BoundAttribute target : offer.others) {
      serve(target, node, undo -> log.beforeWriting(nameOf(target), undo));
    }
  }

  @Override
  protected void commit(@Nullable Offer offer, Snapshot snapshot) {
    boolean isFirst = inEffect == null;
    inEffect = Objects.requireNonNull(offer).node;
    if (!isFirst) {
      // A value that a setter did not take back may fit now that the other attributes have theirs.
      afterCommit.run();
    }
  }

  /** Serves the MBeans that have come since the last change. The committer's lock must be held. */
  void catchUp() {
    Node node = Objects.requireNonNull(inEffect);
    for (BoundAttribute target : targets.find()) {
      boolean isBehind = target.problem() != null && target.holdsAWrite();
      if (target.shape() != null && (!target.isServed() || isBehind)) {
        serve(target, node, noChangeToTakeBack -> {});
      }
    }
  }

  /** Gives an attribute the key's value. If it won't have that, it gets the app's own. */
  private void serve(BoundAttribute target, Node node, Consumer<Runnable> undos) {
    Binder binder = new Binder(false, List.of());
    Object value =
        isSet(node) ? binder.require(Objects.requireNonNull(target.shape()), node) : null;
    String failure =
        binder.errors() == 0 ? null : "can't take the value: " + binder.faults().get(0).message();
    if (failure == null && target.alreadyHas(value)) {
      return;
    }
    try {
      Runnable undo = target.undo();
      undos.accept(undo);
      if (value != null && failure == null) {
        try {
          target.take(value);
          return;
        } catch (JMException | Unusable | RuntimeException e) {
          failure = refusal(node, e);
          undo.run();
        }
      }
      target.giveBack();
    } catch (InstanceNotFoundException hasGone) {
      target.mayHaveBeenReplaced();
      return;
    } catch (JMException | RuntimeException e) {
      String cause = " (" + StackTraces.describe(causeOf(e)) + "); ";
      failure =
          target.holdsAWrite()
              ? "did not take back the app's own value"
                  + cause
                  + "set it by hand, or restart the app"
              : "can't be read" + cause + "check the MBean";
    }
    if (failure != null) {
      target.failed(failure);
    }
  }

  private static String refusal(Node node, Exception thrown) {
    if (thrown instanceof Unusable) {
      return String.valueOf(thrown.getMessage());
    }
    Throwable cause = causeOf(thrown);
    String message = cause.getMessage();
    String text = node.value();
    // A setter may quote a secret in a form that scrubbing would not recognize.
    boolean isShown = text != null && !Masking.holdsSecret(node, text);
    String reason =
        isShown && message != null
            ? SafeText.brief(Masking.scrub(node, message))
            : cause.getClass().getName();
    return "refused it: " + reason + "; choose another value";
  }

  /** JMX wraps what a setter throws, and a model MBean does so twice. */
  private static Throwable causeOf(Throwable thrown) {
    Throwable cause = thrown.getCause();
    boolean isWrapper = thrown instanceof JMException || thrown instanceof JMRuntimeException;
    return isWrapper && cause != null ? causeOf(cause) : thrown;
  }

  private String nameOf(BoundAttribute target) {
    return nameOf(target.mbean().toString());
  }

  /** The name of a pool's MBean may be its URL, with the password. */
  private String nameOf(String mbean) {
    return Masking.shown(engine.snapshot().node(Key.of("Lamina:Inject:mbean")), mbean)
        + "#"
        + rule.attribute();
  }

  @Override
  protected @Nullable Fault notice() {
    List<BoundAttribute> troubled = new ArrayList<>();
    for (BoundAttribute target : targets.registered()) {
      if (target.problem() != null) {
        troubled.add(target);
      }
    }
    if (troubled.isEmpty()) {
      return null;
    }
    BoundAttribute first = troubled.get(0);
    Node node = Objects.requireNonNull(inEffect);
    String place = first.shape() != null && isSet(node) ? node.place() : rule.place();
    String more =
        troubled.size() == 1
            ? ""
            : " (and " + (troubled.size() - 1) + " more; explain the key to see all)";
    return Fault.error(place, rule.key(), nameOf(first) + " " + first.problem() + more);
  }

  @Override
  protected void addVerdicts(Node node, List<Verdict> verdicts) {
    Node own = node.snapshot().node(keys().get(0));
    if (!node.key().equals(own.key()) && !own.isList()) {
      return;
    }
    List<BoundAttribute> registered = targets.registered();
    if (registered.isEmpty()) {
      verdicts.add(
          Verdict.unread(
              nameOf(rule.mbean()),
              "no such MBean is registered; one that comes later gets the value"));
    }
    for (BoundAttribute target : registered) {
      verdicts.add(verdictOf(target, isSet(own)));
    }
  }

  private Verdict verdictOf(BoundAttribute target, boolean isSet) {
    String problem = target.problem();
    if (target.shape() == null) {
      return Verdict.unread(nameOf(target), problem == null ? "it has gone" : "it " + problem);
    }
    String difference = problem != null ? "it " + problem : isSet ? target.whyItDiffers() : null;
    return difference != null
        ? new Verdict(Verdict.Kind.NEEDS_RESTART, nameOf(target), difference, true)
        : applied(
            nameOf(target),
            isSet ? "code that copied the value keeps its copy" : "it has the app's own value");
  }

  @Override
  protected BindingStatus status() {
    Node node = inEffect;
    List<BoundAttribute> registered = targets.registered();
    boolean isSet = node != null && isSet(node);
    boolean differs =
        registered.stream()
            .anyMatch(target -> verdictOf(target, isSet).kind() != Verdict.Kind.APPLIED);
    String state =
        registered.isEmpty() ? "no MBean" : differs ? "differs" : isSet ? "current" : "default";
    return new BindingStatus(nameOf(rule.mbean()), rule.key(), "attribute", "live", state);
  }
}
