package dev.lamina.runtime.internal.view;

import dev.lamina.Change;
import dev.lamina.Config;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Event;
import dev.lamina.runtime.internal.notify.Listeners;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** One call of a listener of {@code onChange}. */
final class ChangeCall implements Listeners.Call {
  private record Published(List<String> keys, Config before, Config after) implements Change {}

  private final ConfigView section;
  private final Consumer<Change> listener;
  private final Snapshot before;
  private Snapshot after;
  private Collection<Key> keys;

  ChangeCall(ConfigView section, Consumer<Change> listener, List<Key> keys, Event event) {
    this.section = section;
    this.listener = listener;
    this.keys = keys;
    this.before = event.before();
    this.after = event.after();
  }

  @Override
  public boolean isNews() {
    return !keys.isEmpty();
  }

  @Override
  public void run() {
    List<String> names = keys.stream().map(section::relative).toList();
    listener.accept(new Published(names, section.at(before), section.at(after)));
  }

  /** A key that is back at its first value drops out, which also keeps their number bounded. */
  @Override
  public Listeners.Call joinedWith(Listeners.Call laterCall) {
    ChangeCall later = (ChangeCall) laterCall;
    after = later.after;
    keys = keys instanceof Set ? keys : new LinkedHashSet<>(keys);
    for (Key key : later.keys) {
      if (Diff.differs(before.node(key), after.node(key))) {
        keys.add(key);
      } else {
        keys.remove(key);
      }
    }
    return this;
  }
}
