package dev.lamina.integrations.spring.slots;

import java.lang.invoke.VarHandle;
import java.util.ConcurrentModificationException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a map, changed in place, so that whoever holds the map sees it. Each write compares
 * first, and none changes the structure of a map that is not made for several threads.
 */
public final class EntrySlot extends Slot {
  private static final Set<Class<?>> PLAIN_MAPS =
      Set.of(
          HashMap.class,
          LinkedHashMap.class,
          TreeMap.class,
          EnumMap.class,
          Hashtable.class,
          Properties.class);

  private final Map<Object, @Nullable Object> map;
  private final Object key;

  @SuppressWarnings("unchecked") // The key and each value are converted to the map's own types.
  public EntrySlot(Map<?, ?> map, Object key) {
    super(map, key);
    this.map = (Map<Object, @Nullable Object>) map;
    this.key = key;
  }

  /** Says whether it is safe to look up and replace entries while the app uses a map. */
  public static boolean canReplaceIn(Map<?, ?> map) {
    return map instanceof ConcurrentMap
        || map.getClass().getName().startsWith("java.util.Collections$Synchronized")
        || (PLAIN_MAPS.contains(map.getClass())
            && !(map instanceof LinkedHashMap<?, ?> linked && isInAccessOrder(linked)));
  }

  /** In such a map even a lookup relinks the entries. Only a clone tells, as it keeps the order. */
  @SuppressWarnings("NonApiType") // It needs clone().
  private static boolean isInAccessOrder(LinkedHashMap<?, ?> map) {
    for (int attempt = 0; attempt < 10; attempt++) {
      try {
        @SuppressWarnings("unchecked") // It is emptied first.
        Map<Integer, Integer> probe = (Map<Integer, Integer>) map.clone();
        probe.clear();
        List.of(1, 2, 1).forEach(one -> probe.put(one, one));
        return probe.keySet().iterator().next() == 2;
      } catch (ConcurrentModificationException appIsWriting) {
        Thread.onSpinWait();
      }
    }
    return true;
  }

  public boolean canGainAndLoseKeys() {
    return map instanceof ConcurrentMap;
  }

  @Override
  Held read() {
    Object value = map.get(key);
    return Held.of(value != null || map.containsKey(key) ? value : Held.ABSENT);
  }

  @Override
  Held write(Held now, @Nullable Object value) {
    boolean isDone;
    if (now.value() != Held.ABSENT && value != Held.ABSENT) {
      isDone = map.replace(key, now.value(), value);
    } else if (!canGainAndLoseKeys()) {
      throw new LeftAlone("the app has removed this entry");
    } else if (now.value() != Held.ABSENT) {
      isDone = map.remove(key, now.value());
    } else {
      isDone = value == Held.ABSENT || map.putIfAbsent(key, value) == null;
    }
    if (!isDone) {
      throw new ConcurrentModificationException("the app has written this entry just now");
    }
    VarHandle.fullFence();
    return Held.of(value);
  }

  @Override
  public boolean tryOn(Object copy, @Nullable Object value) {
    Map<Object, @Nullable Object> entries = new EntrySlot((Map<?, ?>) copy, key).map;
    Object unused = value == Held.ABSENT ? entries.remove(key) : entries.put(key, value);
    return true;
  }
}
