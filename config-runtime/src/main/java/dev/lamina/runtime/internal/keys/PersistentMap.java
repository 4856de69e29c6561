package dev.lamina.runtime.internal.keys;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map in insertion order. A changed copy shares all but one path of a hash trie with
 * the original, so making one, and comparing the two, costs hardly more for a large map.
 */
public final class PersistentMap<K, V> {
  private static final int BITS = 4;

  /** An entry, and those whose keys have the very same hash. */
  private record Leaf(int hash, Object key, Object value, long order, @Nullable Leaf next) {}

  /** Null, a leaf, or an array of 16 of any of these. */
  private final @Nullable Object root;

  private final int size;
  private final long nextOrder;

  public PersistentMap() {
    this(null, 0, 0);
  }

  private PersistentMap(@Nullable Object root, int size, long nextOrder) {
    this.root = root;
    this.size = size;
    this.nextOrder = nextOrder;
  }

  public int size() {
    return size;
  }

  @SuppressWarnings("unchecked")
  public @Nullable V get(K key) {
    Leaf leaf = find(key);
    return leaf == null ? null : (V) leaf.value;
  }

  private @Nullable Leaf find(Object key) {
    int hash = key.hashCode();
    Object node = root;
    for (int shift = 0; node instanceof Object[] branches; shift += BITS) {
      node = branches[branchOf(hash, shift)];
    }
    Leaf leaf = (Leaf) node;
    while (leaf != null && !leaf.key.equals(key)) {
      leaf = leaf.next;
    }
    return leaf;
  }

  /** A key that is there already keeps its place in the order. */
  public PersistentMap<K, V> with(K key, V value) {
    Leaf old = find(key);
    Leaf leaf = new Leaf(key.hashCode(), key, value, old == null ? nextOrder : old.order, null);
    return new PersistentMap<>(
        replace(root, 0, key, leaf), size + (old == null ? 1 : 0), nextOrder + 1);
  }

  public PersistentMap<K, V> without(K key) {
    return find(key) == null
        ? this
        : new PersistentMap<>(replace(root, 0, key, null), size - 1, nextOrder);
  }

  /** Returns a node in which the key has this leaf, or with null has none. */
  private static @Nullable Object replace(
      @Nullable Object node, int shift, Object key, @Nullable Leaf leaf) {
    int hash = key.hashCode();
    @Nullable Object[] branches;
    if (node instanceof Object[] shared) {
      branches = shared.clone();
    } else if (node instanceof Leaf other && other.hash != hash) {
      branches = new Object[1 << BITS];
      branches[branchOf(other.hash, shift)] = other;
    } else {
      for (Leaf other = (Leaf) node; other != null; other = other.next) {
        leaf =
            other.key.equals(key)
                ? leaf
                : new Leaf(hash, other.key, other.value, other.order, leaf);
      }
      return leaf;
    }
    int branch = branchOf(hash, shift);
    branches[branch] = replace(branches[branch], shift + BITS, key, leaf);
    for (Object remaining : branches) {
      if (remaining != null) {
        return branches;
      }
    }
    return null;
  }

  private static int branchOf(int hash, int shift) {
    return (hash >>> shift) & ((1 << BITS) - 1);
  }

  /** Returns the values in the order in which their keys were added. */
  public List<V> values() {
    List<Leaf> leaves = new ArrayList<>(size);
    collect(root, null, leaves);
    return valuesOf(leaves);
  }

  /** Returns, in order, the values that the other map does not have under the same key. */
  public List<V> valuesNotIn(PersistentMap<K, V> other) {
    List<Leaf> leaves = new ArrayList<>();
    collect(root, other.root, leaves);
    leaves.removeIf(
        leaf -> {
          Leaf theirs = other.find(leaf.key);
          return theirs != null && theirs.value == leaf.value;
        });
    return valuesOf(leaves);
  }

  /** Collects the leaves of a node, but for those in parts that it shares with another. */
  private static void collect(@Nullable Object node, @Nullable Object other, List<Leaf> leaves) {
    if (node == other) {
      return;
    } else if (node instanceof Object[] branches) {
      for (int i = 0; i < branches.length; i++) {
        collect(branches[i], other instanceof Object[] theirs ? theirs[i] : null, leaves);
      }
      return;
    }
    for (Leaf leaf = (Leaf) node; leaf != null; leaf = leaf.next) {
      leaves.add(leaf);
    }
  }

  @SuppressWarnings("unchecked")
  private List<V> valuesOf(List<Leaf> leaves) {
    leaves.sort(Comparator.comparingLong(Leaf::order));
    List<V> values = new ArrayList<>(leaves.size());
    for (Leaf leaf : leaves) {
      values.add((V) leaf.value);
    }
    return values;
  }
}
