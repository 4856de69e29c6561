package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.Subscription;
import dev.lamina.TypeOf;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ListenersTest {
  @RegisterExtension final Rig rig = new Rig();
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private Config config;

  @BeforeEach
  void start() {
    rig.write("appsettings.yaml", "db: {a: 1, wait: 1s, password: MARK}");
    config = rig.start("");
  }

  private void expect(String... all) {
    await().untilAsserted(() -> assertThat(heard).containsExactly(all));
  }

  @Test
  void listenersHearTheirOwnKeysInOrderUntilClosed() {
    Subscription first =
        config
            .section("db")
            .onChange(
                change ->
                    heard.add(change.keys() + change.before().get("a") + change.after().get("a")));
    config.onChange("other", change -> heard.add("other"));
    config.overrides().set("db:a", "2");
    config.overrides().set("db:a", "2");
    config.overrides().set("dbx", "1");
    config.overrides().setAll(Map.of("db:a", "3", "other", "1"));
    expect("[a]12", "[a]23", "other");
    first.close();
    config.overrides().setAll(Map.of("db:a", "4", "other", "2"));
    expect("[a]12", "[a]23", "other", "other");
  }

  @Test
  void aFailureIsAProblemUntilTheListenerNextSucceeds() {
    config.onChange("db:a", change -> heard.add("" + 6 / change.after().get("db:a", int.class)));

    config.overrides().set("db:a", "0");
    await()
        .untilAsserted(
            () ->
                assertThat(config.problems())
                    .singleElement()
                    .asString()
                    .contains("db:a", "by zero"));
    config.overrides().set("other", "1");
    assertThat(config.problems()).hasSize(1);

    config.overrides().set("db:a", "2");
    await().until(() -> config.problems().isEmpty());
    expect("3");
  }

  @Test
  void aLiveMapFollowsTheOrderOfDottedNames() {
    rig.edit("appsettings.yaml", "v:\n  a.x: 1\n  b: 2\n  a.z: 3\n");
    Live<Map<String, String>> map = config.live("v", new TypeOf<Map<String, String>>() {});
    Map<String, String> first = map.get();

    rig.edit("appsettings.yaml", "v:\n  a.x: 1\n  # moved down\n  b: 2\n  a.z: 3\n");
    assertThat(map.get()).isSameAs(first);

    rig.edit("appsettings.yaml", "v:\n  a.x: 1\n  a.z: 3\n  b: 2\n");
    assertThat(map.get().keySet()).containsExactly("a.x", "a.z", "b");
  }

  @Test
  void aLiveValueTellsOldAndNewEvenIfOnlyItsListenerHoldsIt() {
    config.live("db:wait", Duration.class).onChange((old, now) -> heard.add(old + " " + now));
    System.gc();
    config.overrides().set("db:wait", "1000ms");
    config.overrides().set("db:wait", "2s");
    expect("PT1S PT2S");
  }

  @Test
  void aListenerMaySetAnOverride() {
    Live<Integer> a = config.live("db:a", int.class);
    a.onChange((old, now) -> config.overrides().set("twice", "" + 2 * now));
    config.onChange("twice", change -> heard.add(change.after().get("twice")));
    rig.edit("appsettings.yaml", "db: {a: 21}");
    expect("42");
  }

  @Test
  void oneThatThrowsStopsNoOtherAndGivesNoSecretAway() {
    config.onChange(
        change -> {
          throw new IllegalStateException("refused " + change.after().get("db:password"));
        });
    config.onChange(change -> heard.add("second"));
    config.overrides().set("x", "1");
    expect("second");
    assertThat(rig.warnings).singleElement().asString().endsWith("refused ******");
  }

  @Test
  void oneThatHangsStopsNoOtherAndCatchesUpAfterwards() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    config.onChange(
        change -> {
          heard.add("slow " + change.after().get("x"));
          release.join();
        });
    config.onChange(change -> heard.add("quick " + change.after().get("x")));
    config.overrides().set("x", "1");
    config.overrides().set("x", "2");
    expect("slow 1");
    rig.letTimePass();
    expect("slow 1", "quick 1", "quick 2");
    release.complete(null);
    expect("slow 1", "quick 1", "quick 2", "slow 2");
  }

  @Test
  void oneThatFallsFarBehindGetsTheRestJoinedAndTheLogSaysSo() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    List<Integer> counted = Collections.synchronizedList(new ArrayList<>());
    config.overrides().set("n", "0");
    config.onChange("gate", change -> release.join());
    config.live("n", int.class).onChange((old, now) -> counted.add(now - old));
    config.onChange(
        "db",
        change ->
            heard.add(change.keys() + change.before().get("db:a") + change.after().get("db:a")));

    config.overrides().set("gate", "closed");
    for (int n = 1; n <= 50_100; n++) {
      config.overrides().set("n", "" + n);
      rig.audits.clear();
    }
    config.overrides().setAll(Map.of("db:a", "2", "db:b", "1"));
    config.overrides().setAll(Map.of("db:a", "3", "db:c", "1"));
    config.overrides().unset("db:b");
    release.complete(null);

    expect("[db:a, db:c]13");
    assertThat(counted.stream().mapToInt(step -> step).sum()).isEqualTo(50_100);
    assertThat(rig.warnings).hasSize(2).allMatch(line -> line.contains("has fallen behind"));
  }

  @Test
  void moreListenersThanTheQueueHoldsAllHearAChange() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    AtomicInteger calls = new AtomicInteger();
    config.onChange(change -> release.join());
    for (int i = 0; i < 50_100; i++) {
      config.onChange(change -> calls.incrementAndGet());
    }

    config.overrides().set("x", "1");
    release.complete(null);

    await().until(() -> calls.get() == 50_100);
  }

  @Test
  void oneThatHangsLosesNoKeyOfWhatItMissed() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    config.onChange(
        change -> {
          heard.addAll(change.keys());
          release.join();
        });
    config.overrides().set("k0", "1");
    expect("k0");
    rig.letTimePass();

    IntStream.range(1, 150).forEach(n -> config.overrides().set("k" + n, "1"));
    await().until(() -> rig.warnings.toString().contains("has fallen behind"));
    release.complete(null);

    expect(IntStream.range(0, 150).mapToObj(n -> "k" + n).toArray(String[]::new));
  }

  record Sighting(String loader) {
    Sighting {
      loader = Thread.currentThread().getContextClassLoader().getName();
    }
  }

  @Test
  void listenersAndConstructorsGetTheContextLoaderThatTheyWereGivenWith() throws Exception {
    config.overrides().set("seen:loader", "a");
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader plugIn = new URLClassLoader("plug-in", new URL[0], own)) {
      Thread.currentThread().setContextClassLoader(plugIn);
      Live<Sighting> live = config.live("seen", Sighting.class);
      config.onChange(
          change -> heard.add(Thread.currentThread().getContextClassLoader().getName()));
      Thread.currentThread().setContextClassLoader(own);
      Sighting first = live.get();

      config.overrides().set("seen:loader", "b");

      assertThat(live.get()).isNotSameAs(first).extracting(Sighting::loader).isEqualTo("plug-in");
      assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(own);
      expect("plug-in");
    } finally {
      Thread.currentThread().setContextClassLoader(own);
    }
  }
}
