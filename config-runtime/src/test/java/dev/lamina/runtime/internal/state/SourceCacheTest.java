package dev.lamina.runtime.internal.state;

import static dev.lamina.runtime.internal.state.OverrideFileTest.FORMAT_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceCacheTest {
  static final Path KEY = FORMAT_1.resolve("test-only.key");

  @TempDir Path state;

  static List<Layer> sample(boolean withSecret) {
    LayerBuilder builder = new LayerBuilder("store", Layer.Kind.STORE);
    Entries root = builder.root();
    root.from("etcd:/shop/db/size (revision 7)").put("db:size", "5");
    root.name("a.example.com", 1).name("amqp://broker", 2).value("ü ${literal}", 2);
    root.key("servers", 3).list(3);
    root.key("servers", 3).item(0, 4).value("a", 4);
    root.key("gone", 0).remove(0);
    Entries upper = root.nextDocument();
    (withSecret ? upper.secret() : upper).put("db:size", "marker");
    return builder.layers();
  }

  static List<String> describe(List<Layer> layers) {
    return layers.stream()
        .map(layer -> layer.entries().stream().map(e -> e.key().names() + " " + e).toList())
        .map(Object::toString)
        .toList();
  }

  static List<String> load(SourceCache cache) throws IOException {
    LayerBuilder builder = new LayerBuilder("store", Layer.Kind.STORE);
    return cache.load(builder.root(), origin -> origin) ? describe(builder.layers()) : null;
  }

  Path cacheFile() throws IOException {
    try (Stream<Path> files = Files.list(state)) {
      return files.filter(file -> file.toString().endsWith(".json")).findAny().orElseThrow();
    }
  }

  /** The fixtures are never to be changed: files like them exist on users' machines. */
  @Test
  void opensFormat1() throws IOException {
    assertThat(load(new SourceCache(FORMAT_1, null, "plain"))).isEqualTo(describe(sample(false)));
    assertThat(load(new SourceCache(FORMAT_1, KEY, "encrypted"))).isEqualTo(describe(sample(true)));
  }

  @Test
  void keepsLayersNamesAndOrigins() throws IOException {
    SourceCache cache = new SourceCache(state, null, "a");
    assertThat(load(cache)).isNull();
    cache.save(sample(false), entry -> false);
    assertThat(load(cache))
        .isEqualTo(describe(sample(false)))
        .first()
        .asString()
        .contains("[a.example.com, amqp://broker]");
    assertThat(load(new SourceCache(state, null, "b"))).isNull();
  }

  @Test
  void withAKeyNothingIsInTheClear() throws IOException {
    SourceCache cache = new SourceCache(state, KEY, "jdbc:x?password=marker");
    cache.save(sample(true), entry -> false);
    assertThat(cacheFile() + Files.readString(cacheFile())).doesNotContain("marker", "servers");
    assertThat(load(cache)).isEqualTo(describe(sample(true)));
    assertThatIOException()
        .isThrownBy(() -> load(new SourceCache(state, null, "jdbc:x?password=marker")))
        .withMessageContaining("keyFile");
  }

  @Test
  void secretWithoutAKeyLeavesNoCacheAtAll() throws IOException {
    SourceCache cache = new SourceCache(state, null, "a");
    for (boolean marked : new boolean[] {true, false}) {
      cache.save(sample(false), entry -> false);
      assertThatIOException()
          .isThrownBy(() -> cache.save(sample(marked), e -> !marked && "marker".equals(e.value())))
          .withMessageContainingAll("not cached", "keyFile");
      assertThat(load(cache)).isNull();
    }
  }

  @Test
  void damagedCacheIsReportedAndThenReplaced() throws IOException {
    SourceCache cache = new SourceCache(state, null, "a");
    cache.save(sample(false), entry -> false);
    Files.writeString(cacheFile(), "{\"format\": 1, \"layers\": [");
    assertThatIOException().isThrownBy(() -> load(cache)).withMessageContaining("damaged");
    cache.save(sample(false), entry -> false);
    assertThat(load(cache)).isEqualTo(describe(sample(false)));
  }

  @Test
  void cacheOfALaterFormatIsLeftAlone() throws IOException {
    SourceCache cache = new SourceCache(state, null, "a");
    cache.save(sample(false), entry -> false);
    Files.writeString(cacheFile(), "{\"format\": 2}");
    assertThatIOException().isThrownBy(() -> load(cache)).withMessageContaining("later version");
    assertThatIOException().isThrownBy(() -> cache.save(sample(false), entry -> false));
    assertThat(cacheFile()).hasContent("{\"format\": 2}");
  }
}
