package dev.lamina.integrations.microprofile;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.runtime.internal.observe.ObservedSource;
import dev.lamina.runtime.internal.observe.ObservedTree;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Node;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A row in the status for an adapter that has failed. It is no problem: the app is unharmed. */
final class AdapterFailure implements ObservedSource {
  /** The view holds them only weakly. Each place fails once, so they are few. */
  private static final List<AdapterFailure> SHOWN = new CopyOnWriteArrayList<>();

  private final String failure;

  private AdapterFailure(String failure) {
    this.failure = failure;
  }

  static void show(String failure, AgentServices agent) {
    AdapterFailure source = new AdapterFailure(failure);
    SHOWN.add(source);
    agent.engine().operatorView().observe(source);
    agent.engine().operatorView().addBlindSpot(source.description() + " is not understood");
  }

  @Override
  public String description() {
    return MicroProfileIntegration.DESCRIPTION;
  }

  @Override
  public List<SourceStatus> statuses() {
    return List.of(SourceStatus.notUnderstood("app: " + description(), failure));
  }

  @Override
  public long version() {
    return 0;
  }

  @Override
  public void addTo(ObservedTree tree) {}

  @Override
  public List<String> placesWithUnknownReads() {
    return List.of();
  }

  @Override
  public void addVerdicts(Node node, List<Verdict> verdicts) {}

  @Override
  public void addKeysRead(Collection<Key> keys) {}
}
