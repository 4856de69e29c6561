package dev.lamina.runtime;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.Config;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** When an edit takes effect that is made while the app starts. */
class DelayedWatchTest {
  @RegisterExtension final Rig rig = new Rig();
  private Config config;

  @BeforeEach
  void startAndEdit() {
    rig.write("appsettings.json", "{\"n\": 1}");
    config = rig.start("");
    rig.write("appsettings.json", "{\"n\": 22}");
  }

  private void loadClasses(int eachTenthOfASecond, int tenths) {
    for (int tenth = 0; tenth < tenths; tenth++) {
      for (int i = 0; i < eachTenthOfASecond; i++) {
        rig.engine.watch().appLoadsClass();
      }
      rig.clock.advance(ofMillis(100));
    }
  }

  @Test
  void aFewClassesDelayNothing() {
    loadClasses(5, 4);

    assertThat(config.get("n")).isEqualTo("22");
  }

  @Test
  void watchingBeginsOnceTheAppHasLoadedItsClasses() {
    loadClasses(100, 20);
    assertThat(config.get("n")).isEqualTo("1");

    loadClasses(0, 4);

    assertThat(config.get("n")).isEqualTo("22");
  }

  @Test
  void anAppThatNeverStopsLoadingIsWatchedAfterFiveSeconds() {
    loadClasses(100, 52);

    assertThat(config.get("n")).isEqualTo("22");
  }
}
