package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Default;
import dev.lamina.Live;
import dev.lamina.runtime.internal.keys.Key;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A {@code @Default} that is built from other keys. */
class DefaultPlaceholdersTest {
  @RegisterExtension final Rig rig = new Rig();

  record Cache(@Default("${base}/cache") String dir) {}

  record Pool(@Default("${sizes.${zone}}") int size) {}

  record Pin(@Default("${db.${field}}") int code) {}

  private Config start(String yaml) {
    rig.write("appsettings.yaml", yaml);
    return rig.start("");
  }

  @Test
  void followsEditsAndOverridesOfTheKeyThatItNames() {
    Config config = start("other: 1");
    Live<Cache> cache = config.live("v", Cache.class);
    assertThat(cache.get().dir()).isEqualTo("${base}/cache");

    rig.edit("appsettings.yaml", "base: /${top}\ntop: srv");
    assertThat(cache.get().dir()).isEqualTo("/srv/cache");
    config.overrides().set("top", "opt");
    assertThat(cache.get().dir()).isEqualTo("/opt/cache");
  }

  @Test
  void followsOnlyTheKeysThatItUsesNow() {
    Config config = start("zone: eu\nsizes: {eu: 1, us: 2}");
    Live<Pool> pool = config.live("v", Pool.class);
    config.overrides().set("zone", "us");
    config.overrides().set("sizes.us", "3");
    Pool bound = pool.get();
    assertThat(bound.size()).isEqualTo(3);

    config.overrides().set("sizes.eu", "many");
    assertThat(pool.get()).isSameAs(bound);
  }

  @Test
  void refusesAChangeAfterWhichItWouldNotBind() {
    Config config = start("zone: eu\nsizes: {eu: 1}");
    Live<Pool> pool = config.live("v", Pool.class);
    assertThatThrownBy(() -> config.overrides().set("sizes.eu", "many"))
        .hasMessageContaining("v:size");
    assertThat(pool.get().size()).isEqualTo(1);
  }

  @Test
  void countsAsAReaderOfTheKeyThatItNames() {
    Live<Cache> cache = start("base: /srv").live("v", Cache.class);
    assertThat(rig.engine.operatorView().verdicts().of(Key.of("base")))
        .singleElement()
        .asString()
        .startsWith("applied")
        .contains("through the default of v:dir");
    assertThat(cache.get().dir()).isEqualTo("/srv/cache");
  }

  @Test
  void showsNoSecretWhoseNameIsWorkedOut() {
    Config config = Rig.of("field: password\ndb.password: planted");
    assertThatThrownBy(() -> config.get("v", Pin.class))
        .hasMessageContaining("v:code")
        .hasMessageNotContaining("planted");
  }
}
