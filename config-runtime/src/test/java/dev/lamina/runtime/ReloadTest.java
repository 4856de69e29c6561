package dev.lamina.runtime;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.TypeOf;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.watch.Debounce;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a reload does, and when: real files on a fake clock, with polling alone. */
class ReloadTest {
  @RegisterExtension final Rig rig = new Rig();

  record Range(int low, int high) {
    Range {
      if (low > high) {
        throw new IllegalArgumentException("low is above high");
      }
    }
  }

  @Test
  void aBrokenEditKeepsTheLastGoodValueAndIsLoggedOnce() {
    rig.write("appsettings.json", "{\"port\": 80}");
    Config config = rig.start("");
    rig.edit("appsettings.json", "{\"port\": ");
    rig.letTimePass();
    assertThat(config.get("port")).isEqualTo("80");
    assertThat(rig.warnings).singleElement().asString().startsWith("appsettings.json:1: ");
    assertThat(rig.engine.sources()).extracting(SourceStatus::state).containsExactly("broken");

    rig.edit("appsettings.json", "{\"port\": 81}");
    assertThat(config.get("port")).isEqualTo("81");
    assertThat(rig.engine.isHealthy()).isTrue();
  }

  @Test
  void oneBadValueRefusesTheWholeFileButNoOther() {
    rig.write("a.yaml", "port: 80\nname: old");
    rig.write("b.yaml", "zone: old");
    Config config = rig.start("source=a.yaml,source=b.yaml");
    Live<Integer> port = config.live("port", int.class);
    rig.write("b.yaml", "zone: new");
    rig.edit("a.yaml", "port: eighty\nname: new");
    config.overrides().set("extra", "1");
    assertThat(Rig.flat(config))
        .isEqualTo(Map.of("port", "80", "name", "old", "zone", "new", "extra", "1"));
    assertThat(port.get()).isEqualTo(80);
    assertThat(rig.problems()).singleElement().asString().startsWith("a.yaml:1: port: \"eighty\"");
  }

  @Test
  void aRefusedVersionIsTriedAgainWhenAnotherLayerChanges() {
    rig.write("a.yaml", "r: {low: 1}");
    rig.write("b.yaml", "r: {high: 5}");
    Config config = rig.start("source=a.yaml,source=b.yaml");
    Live<Range> range = config.live("r", Range.class);
    rig.edit("a.yaml", "r: {low: 10}");
    assertThat(range.get()).isEqualTo(new Range(1, 5));
    rig.edit("b.yaml", "r: {high: 20}");
    assertThat(range.get()).isEqualTo(new Range(10, 20));

    rig.edit("a.yaml", "r: {low: 30}");
    config.overrides().set("r:high", "40");
    assertThat(range.get()).isEqualTo(new Range(30, 40));
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void anUnchangedResultIsNoChangeButOriginsMove() {
    rig.write("appsettings.yaml", "a: 1");
    Config config = rig.start("");
    rig.edit("appsettings.yaml", "# a comment\nA: 1");
    assertThat(rig.engine.version()).isEqualTo(1);
    assertThat(config.explain("a").origins().get(0).line()).isEqualTo(2);
  }

  @Test
  void aMapFollowsTheSpellingAndOrderOfItsKeys() {
    rig.write("appsettings.yaml", "m: {a: 1, b: 1}");
    Live<Map<String, Integer>> map = rig.start("").live("m", new TypeOf<>() {});
    rig.edit("appsettings.yaml", "m: {b: 1, a: 1}");
    assertThat(map.get().keySet()).containsExactly("b", "a");
    rig.edit("appsettings.yaml", "m: {B: 1, a: 1}");
    assertThat(map.get().keySet()).containsExactly("B", "a");
  }

  @Test
  void aPlaceholderCycleInAnEditIsRefused() {
    rig.write("appsettings.yaml", "a: 1");
    Config config = rig.start("");
    rig.edit("appsettings.yaml", "a: ${b}\nb: ${a}");
    assertThat(config.get("a")).isEqualTo("1");
    assertThat(rig.problems()).singleElement().asString().contains("a -> b -> a");
  }

  @Test
  void anEmptiedOrMissingFileGetsASecondOfGrace() throws IOException {
    rig.write("appsettings.yaml", "a: 1");
    Config config = rig.start("poll=100ms");
    rig.letTimePass();
    rig.write("appsettings.yaml", "");
    rig.clock.advance(ofMillis(900));
    rig.edit("appsettings.yaml", "a: 1");
    assertThat(rig.engine.version()).isEqualTo(1);

    Files.delete(rig.folder.resolve("appsettings.yaml"));
    rig.clock.advance(ofMillis(990));
    assertThat(config.find("a")).isPresent();
    rig.clock.advance(ofMillis(500));
    assertThat(config.find("a")).isEmpty();
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void aMissingRequiredFileKeepsItsValues() throws IOException {
    rig.write("db.yaml", "a: 1");
    Config config = rig.start("source=db.yaml");
    Files.delete(rig.folder.resolve("db.yaml"));
    rig.letTimePass();
    assertThat(config.get("a")).isEqualTo("1");
    assertThat(rig.problems()).singleElement().asString().startsWith("db.yaml: does not exist");
    rig.edit("db.yaml", "a: 1");
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void aFileWrittenSlowlyIsOneChange() {
    rig.write("appsettings.properties", "n=old");
    rig.start("poll=50ms");
    rig.letTimePass();
    StringBuilder text = new StringBuilder("n=new\n");
    for (int line = 0; line < 30; line++) {
      rig.write("appsettings.properties", text.append("k" + line + "=1\n").toString());
      rig.clock.advance(ofMillis(70));
      assertThat(rig.engine.version()).isEqualTo(1);
    }
    rig.letTimePass();
    assertThat(rig.engine.version()).isEqualTo(2);
  }

  @Test
  void aFileThatNeverStopsChangingIsLoadedAllTheSame() {
    rig.write("appsettings.yaml", "n: 0");
    Config config = rig.start("poll=50ms");
    for (int n = 1; n <= 70; n++) {
      rig.write("appsettings.yaml", "n: " + n);
      rig.clock.advance(ofMillis(50));
    }
    assertThat(config.get("n", int.class)).isGreaterThan(50);
  }

  @Test
  void theDebounceWaitsForQuietUpToItsBound() {
    Debounce debounce = new Debounce(100);
    assertThat(debounce.touch(0)).isTrue();
    assertThat(debounce.touch(60)).isFalse();
    assertThat(debounce.expire(159)).isFalse();
    assertThat(debounce.expire(160)).isTrue();
    assertThat(debounce.isPending()).isFalse();
    for (long now = 1000; now < 5000; now += 50) {
      debounce.touch(now);
    }
    assertThat(debounce.due()).isEqualTo(4000);
  }

  @Test
  void withoutWatchingOnlyReloadReads() {
    rig.write("appsettings.yaml", "a: 1");
    Config config = rig.start("watch=false");
    rig.edit("appsettings.yaml", "a: 2");
    Config before = config.snapshot();
    rig.engine.reload();
    assertThat(before.get("a") + config.get("a")).isEqualTo("12");
  }

  @Test
  void whatIsBoundAfterABadChangeGetsTheLastValueThatBinds() {
    rig.write("appsettings.yaml", "port: 1");
    Config config = rig.start("");
    rig.edit("appsettings.yaml", "port: 2");
    rig.edit("appsettings.yaml", "port: x");
    Live<Integer> port = config.live("port", int.class);
    assertThat(port.get()).isEqualTo(2);
    assertThat(rig.engine.isHealthy()).isFalse();

    rig.edit("appsettings.yaml", "port: x\nother: 1");
    assertThat(config.get("other")).isEqualTo("1");
    rig.edit("appsettings.yaml", "port: 3");
    assertThat(port.get()).isEqualTo(3);
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void whatNeverBoundIsAnError() {
    rig.write("appsettings.yaml", "port: x");
    assertThatThrownBy(() -> rig.start("").live("port", int.class))
        .hasMessageContaining("not a whole number");
  }

  @Test
  void aTolerantStartTakesWhatItCan() {
    rig.write("appsettings.json", "{");
    rig.write("a.yaml", "a: ${b}\nb: ${a}");
    rig.write("b.yaml", "c: 1");
    Config config =
        rig.start(rig.setup("source=a.yaml,source=b.yaml").scheduler(rig.clock).tolerant());
    assertThat(Rig.flat(config)).isEqualTo(Map.of("c", "1"));
    assertThat(rig.problems()).hasSize(2);
  }
}
