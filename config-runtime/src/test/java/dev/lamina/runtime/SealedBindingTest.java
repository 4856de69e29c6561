package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Name;
import dev.lamina.Secret;
import dev.lamina.TypeOf;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.KeyCoverage;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SealedBindingTest {
  @RegisterExtension final Rig rig = new Rig();

  sealed interface Store {}

  sealed interface Remote extends Store {}

  record LocalDisk(String folder) implements Store {}

  @Name("s3")
  record Cloud(@Secret String bucket) implements Remote {}

  record Mirror(String type, List<Store> copies) implements Store {}

  sealed interface Source<T> {}

  record Fixed<T>(T value) implements Source<T> {}

  @Test
  void theKeyTypeNamesTheSubtypeAndIsKnown() {
    rig.write(
        "appsettings.yaml",
        "v: {type: mirror, copies: [{type: local-disk, folder: f}, {type: s3, bucket: b}]}");
    assertThat(rig.start("strict=true").get("v", Store.class))
        .isEqualTo(new Mirror("mirror", List.of(new LocalDisk("f"), new Cloud("b"))));
  }

  @Test
  void withoutAKnownTypeTheErrorListsTheChoices() {
    for (String yaml : List.of("v: {folder: f}", "v: {type: Cloud}", "v: LocalDisk")) {
      assertThatThrownBy(() -> Rig.of(yaml).get("v", Store.class))
          .hasMessageContainingAll("LocalDisk, ", "s3", "Mirror");
    }
  }

  @Test
  void typeArgumentsReachTheSubtype() {
    assertThat(Rig.of("v: {type: Fixed, value: 5}").get("v", new TypeOf<Source<Integer>>() {}))
        .isEqualTo(new Fixed<>(5));
  }

  @Test
  void aSecretOfAnySubtypeIsMasked() {
    Config config = Rig.of("v: {type: LocalDisk, folder: f, bucket: planted}");
    config.get("v", Store.class);
    assertThat(config.explain("v:bucket").toString()).doesNotContain("planted");
  }

  @Test
  void theKeysOfAllSubtypesAreCovered() {
    KeyCoverage coverage = KeyCoverage.of(Key.of("v"), new Shapes(List.of(), null).of(Store.class));
    assertThat(List.of("v:type", "v:bucket", "v:copies:0:folder", "v:colour"))
        .filteredOn(key -> !coverage.covers(Key.of(key)))
        .containsExactly("v:colour");
  }

  @Test
  void aMapKeyWithColonsHoldsASubtype() {
    assertThat(
            Rig.of("v: {'db1:5432': {type: s3, bucket: b}}")
                .get("v", new TypeOf<Map<String, Store>>() {}))
        .isEqualTo(Map.of("db1:5432", new Cloud("b")));
  }
}
