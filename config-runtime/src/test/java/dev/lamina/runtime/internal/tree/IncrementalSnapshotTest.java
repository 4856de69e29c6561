package dev.lamina.runtime.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.PersistentMap;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.spi.Entries;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is reused from snapshot to snapshot must give the results of starting afresh. */
class IncrementalSnapshotTest {
  // "an" and "c0" have one hash.
  private static final List<String> KEYS =
      List.of(
          "a",
          "b",
          "an",
          "c0",
          "s",
          "s:x",
          "s:y",
          "s:x:deep",
          "list",
          "list:0",
          "list:1",
          "t",
          "t:u");

  private final TreeRules rules = new TreeRules(new SecretKeys());

  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void valuesChangesAndCopiesAreThoseOfAFreshSnapshot(int seed) {
    Random random = new Random(seed);
    Layer file = randomFile(random);
    Map<Key, LayerEntry> model = new LinkedHashMap<>();
    Layer overrides = EditedLayers.empty("overrides", Layer.Kind.OVERRIDES);
    Snapshot current = new Snapshot(List.of(file), rules);

    for (int step = 0; step < 80; step++) {
      Key key = Key.of(any(random));
      int kind = random.nextInt(8);
      if (kind < 4) {
        model.remove(key);
        overrides = EditedLayers.without(overrides, key);
      } else {
        String value = kind < 6 ? "o" + random.nextInt(3) : null;
        model.put(key, new LayerEntry(key, value, kind == 6, false, "test", 0));
        overrides = EditedLayers.with(overrides, model.get(key));
      }
      Snapshot next = current.withOverrides(List.of(overrides));
      Snapshot fresh = new Snapshot(List.of(file, layerOf(model.values())), rules);

      assertThat(overrides.size()).isEqualTo(model.size());
      assertThat(next.faults().isEmpty()).isEqualTo(fresh.faults().isEmpty());
      if (fresh.faults().isEmpty()) {
        assertSame(next, fresh);
      }
      if (fresh.faults().isEmpty() && current.faults().isEmpty()) {
        Snapshot before = current;
        assertThat(new Diff(before, next).changed())
            .containsExactlyInAnyOrderElementsOf(
                KEYS.stream()
                    .map(Key::of)
                    .filter(one -> Diff.differs(before.node(one), fresh.node(one)))
                    .toList());
      }
      current = next;
    }
  }

  private static void assertSame(Snapshot actual, Snapshot expected) {
    assertThat(actual.expansions.totalChars()).isEqualTo(expected.expansions.totalChars());
    for (String name : KEYS) {
      Key key = Key.of(name);
      assertThat(actual.node(key).value()).as(name).isEqualTo(expected.node(key).value());
      assertThat(actual.node(key).unresolved()).isEqualTo(expected.node(key).unresolved());
      assertThat(actual.expansions.copiesOf(key))
          .containsExactlyInAnyOrderElementsOf(expected.expansions.copiesOf(key));
    }
  }

  private static String any(Random random) {
    return KEYS.get(random.nextInt(KEYS.size()));
  }

  private static Layer randomFile(Random random) {
    LayerBuilder builder = new LayerBuilder("file", Layer.Kind.FILE);
    for (String key : KEYS) {
      String named = any(random).replace(':', '.');
      List<String> forms =
          List.of(
              "plain",
              "other",
              "${" + named + "}",
              "x${" + named + ":word.word}",
              "${" + named + ":1}${b}");
      if (random.nextInt(4) > 0) {
        Entries at = builder.root().key(key, 1);
        at.value(forms.get(random.nextInt(forms.size())), 1);
      }
    }
    return builder.layers().get(0);
  }

  private static Layer layerOf(Collection<LayerEntry> entries) {
    LayerBuilder builder = new LayerBuilder("overrides", Layer.Kind.OVERRIDES);
    entries.forEach(entry -> entry.writeTo(builder.root()));
    return builder.layers().get(0);
  }

  @Test
  void aPersistentMapAgreesWithALinkedOne() {
    Random random = new Random(1);
    Map<Long, Integer> model = new LinkedHashMap<>();
    PersistentMap<Long, Integer> map = new PersistentMap<>();
    for (int step = 0; step < 5000; step++) {
      // The two halves of a long are folded into its hash, so many of these collide.
      long key = random.nextInt(300) * 0x1_0000_0001L + random.nextInt(3) * 0x7000_0000L;
      PersistentMap<Long, Integer> before = map;
      if (random.nextInt(3) == 0) {
        model.remove(key);
        map = map.without(key);
        assertThat(map.valuesNotIn(before)).isEmpty();
      } else {
        model.put(key, step);
        map = map.with(key, step);
        assertThat(map.valuesNotIn(before)).containsExactly(step);
      }
      assertThat(map.get(key)).isEqualTo(model.get(key));
      assertThat(map.size()).isEqualTo(model.size());
    }
    assertThat(map.values()).containsExactlyElementsOf(model.values());
  }
}
