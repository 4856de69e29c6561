package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A live field that a {@code Lamina:Inject} rule names. Its class knows nothing of Lamina, and is
 * usually set up through setters. So what returns when a key or an override goes is the value that
 * the app last gave each instance, and not the constructor's.
 */
final class RuleFieldBinding extends FieldBinding {
  private final Field ownValue;
  private final Field state;

  /** The values at and below the key when it last had no override. */
  private @Nullable Map<Key, String> lastingValues;

  /**
   * The configured values that an instance may hold. That is the last one, and more only while
   * changes could not be written, as when the class is initializing.
   */
  private final List<@Nullable Object> handedOut = new ArrayList<>(1);

  // These describe the commit in progress, under the owner's monitor.
  private boolean isOverride;
  private boolean hasLastingChange;

  RuleFieldBinding(BoundFields owner, DeclaredSetting declared) {
    super(owner, declared, null);
    ownValue = Objects.requireNonNull(declared.fallback());
    state = Objects.requireNonNull(declared.writeState());
  }

  @Override
  protected void commit(@Nullable Object bound, Snapshot snapshot) {
    Node node = snapshot.node(declared.setting().key());
    Map<Key, String> values = valuesAt(node);
    synchronized (owner) {
      isOverride = holdsOverride(node);
      hasLastingChange = !isOverride && lastingValues != null && !values.equals(lastingValues);
      if (!isInstalled) {
        handedOut.clear();
      }

      owner.commit(this, bound);
      if (handedOut.isEmpty() || handedOut.get(handedOut.size() - 1) != bound) {
        handedOut.add(bound);
      }
      lastingValues = isOverride ? lastingValues : values;
    }
  }

  private static boolean holdsOverride(Node node) {
    return node.kind() == Layer.Kind.OVERRIDES
        || node.children().stream().anyMatch(RuleFieldBinding::holdsOverride);
  }

  @Override
  void writeChange(List<? extends @Nullable Object> holders) {
    boolean anyKept = false;
    for (Object holder : holders) {
      anyKept |= !writeChange(holder);
    }
    handedOut.clear();
    handedOut.add(value);
    String message =
        "is no longer set, but "
            + declared.setting().name()
            + " keeps its last value, since the app would have worked out one of its own at start;"
            + " set the key, or restart";
    needsRestart = anyKept ? Fault.warning("", declared.setting().key().toString(), message) : null;
  }

  /** Returns false if the app's own value can't be known, so that the field stays as it is. */
  private boolean writeChange(@Nullable Object holder) {
    int bits = (Integer) Objects.requireNonNull(read(state, holder));
    if ((bits & WriteState.CONSTRUCTING) != 0) {
      writeTo(holder);
      return true;
    }
    // Woven code writes the field first, so in this order a write in between is not lost.
    Object own = read(ownValue, holder);
    Object actual = read(declared.setting().field(), holder);
    if (isSame(actual, own)) {
      bits |=
          (bits & (WriteState.CHECKED | WriteState.KEPT)) == WriteState.CHECKED
              ? WriteState.CONFIRMED
              : 0;
    } else if (handedOut.stream().noneMatch(given -> given != null && isSame(actual, given))) {
      // Code that was not woven has written it: another class, or reflection.
      own = actual;
      bits |= WriteState.CONFIRMED | WriteState.NEWER_THAN_KEY;
    }
    Object configured = value;
    // HikariCP, for one, starts with a size of -1 and replaces that with 10 when the pool starts.
    // If it saw Lamina's value then, giving it -1 now would leave it without connections.
    boolean isUnknown =
        configured == null
            && (bits & (WriteState.CHECKED | WriteState.CONFIRMED | WriteState.KEPT))
                == WriteState.CHECKED
            && (own == null || (own instanceof Number number && number.doubleValue() <= 0));
    own = isUnknown ? actual : own;
    bits |= isUnknown ? WriteState.KEPT : 0;
    bits &= hasLastingChange ? ~WriteState.NEWER_THAN_KEY : ~0;
    boolean takesOwn =
        configured == null || (!isOverride && (bits & WriteState.NEWER_THAN_KEY) != 0);
    write(ownValue, holder, own);
    write(state, holder, bits);
    write(declared.setting().field(), holder, takesOwn ? own : configured);
    return configured != null
        || (bits & (WriteState.KEPT | WriteState.CONFIRMED)) != WriteState.KEPT;
  }
}
