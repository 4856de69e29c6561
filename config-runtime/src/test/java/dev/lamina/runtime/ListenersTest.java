package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.Subscription;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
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
    rig.settle();
    expect("slow 1", "quick 1", "quick 2");
    release.complete(null);
    expect("slow 1", "quick 1", "quick 2", "slow 2");
  }
}
