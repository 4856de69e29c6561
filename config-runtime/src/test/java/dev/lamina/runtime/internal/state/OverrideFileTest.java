package dev.lamina.runtime.internal.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverrideFileTest {
  static final Instant TIME = Instant.parse("2026-12-21T08:00:00Z");
  static final Path FORMAT_1 = Path.of("src/test/resources/state/format-1");

  @TempDir Path folder;
  Path state;
  Path key;
  OverrideFile file;
  final List<Fault> problems = new ArrayList<>();

  @BeforeEach
  void makeKey() throws IOException {
    state = folder.resolve("state");
    key = Files.writeString(folder.resolve("key"), "k".repeat(44) + "\n");
    file = new OverrideFile(state, key);
  }

  static SavedOverride plain(String key, String value) {
    return new SavedOverride(key, value, false, "ops", "127.0.0.1", TIME);
  }

  static SavedOverride secret(String key, String value) {
    return new SavedOverride(key, value, true, "ops", "127.0.0.1", TIME);
  }

  void put(SavedOverride... overrides) throws IOException {
    file.update(List.of(overrides), List.of());
  }

  String stored() throws IOException {
    return Files.readString(state.resolve("overrides.json"));
  }

  /** The fixture is never to be changed: files like it exist on users' machines. */
  @Test
  void opensFormat1() throws IOException {
    assertThat(new OverrideFile(FORMAT_1, FORMAT_1.resolve("test-only.key")).load(problems))
        .containsExactly(plain("db:pool:maxSize", "50"), secret("db:password", "hunter2 ü"));
    assertThat(problems).isEmpty();
  }

  @Test
  void nothingIsCreatedUntilThereIsSomethingToKeep() throws IOException {
    assertThat(file.load(problems)).isEmpty();
    file.update(List.of(), List.of(Key.of("a")));
    assertThat(state).doesNotExist();
  }

  @Test
  void anyTextComesBack() throws IOException {
    String text = "\"\\\n\0 ü \uD83D\uDE00 \uD800 ${x}";
    put(plain("a", text), secret("b", text), plain(text, ""));
    assertThat(file.load(problems))
        .containsExactly(plain("a", text), secret("b", text), plain(text, ""));
  }

  @Test
  void keysCompareByTheKeyRules() throws IOException {
    put(plain("Pool:MaxSize", "1"), plain("other", "1"));
    put(plain("pool.max-size", "2"));
    file.update(List.of(), List.of(Key.of("OTHER")));
    assertThat(file.load(problems)).containsExactly(plain("pool.max-size", "2"));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyTheOwnerCanRead() throws IOException {
    Files.createDirectory(state);
    Files.writeString(state.resolve("overrides.json.tmp"), "left by a crash");
    put(plain("a", "1"));
    assertThat(Files.getPosixFilePermissions(state.resolve("overrides.json")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void secretIsEncryptedAndWithoutAKeyRefused() throws IOException {
    put(secret("a", "marker"));
    assertThat(stored()).doesNotContain("marker");
    String before = stored();
    file = new OverrideFile(state, null);
    assertThatIOException()
        .isThrownBy(() -> put(plain("b", "1"), secret("c", "marker")))
        .withMessageContaining("keyFile")
        .withMessageNotContaining("marker");
    assertThat(stored()).isEqualTo(before);
  }

  @Test
  void secretOutlivesARunWithoutItsKey() throws IOException {
    put(secret("a", "1"), secret("b", "2"));
    Path other = Files.writeString(folder.resolve("other"), "o".repeat(44));
    for (Path wrong : new Path[] {null, other, folder.resolve("absent")}) {
      OverrideFile without = new OverrideFile(state, wrong);
      without.update(List.of(plain("c", "3")), List.of(Key.of("b")));
      assertThat(without.load(problems)).containsExactly(plain("c", "3"));
    }
    assertThat(problems).extracting(Fault::key).containsExactly("a", "a", "a");
    assertThat(file.load(problems)).containsExactly(secret("a", "1"), plain("c", "3"));
  }

  @Test
  void secretCannotBeMovedToAnotherKey() throws IOException {
    put(secret("password", "1"));
    Files.writeString(state.resolve("overrides.json"), stored().replace("password", "banner"));
    assertThat(file.load(problems)).isEmpty();
    assertThat(problems).singleElement().asString().contains("altered");
  }

  @Test
  void keyIsTheSameWithoutItsLineBreakAndMustNotBeShort() throws IOException {
    put(secret("a", "1"));
    Files.writeString(key, "k".repeat(44));
    assertThat(file.load(problems)).containsExactly(secret("a", "1"));
    Files.writeString(key, "short");
    assertThatIOException()
        .isThrownBy(() -> put(secret("a", "2")))
        .withMessageContaining("openssl");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "marker",
        "[]",
        "{}",
        "{'format': 1}",
        "{'format': 'marker'}",
        "{'format': 1, 'overrides': [",
        "{'format': 1, 'overrides': []} marker",
        "{'format': 1, 'overrides': [null]}",
        "{'format': 1, 'overrides': [{'key': 'a', 'value': marker}]}",
        "{'format': 1, 'overrides': [{'key':'a','value':'1','user':'','host':'','time':'marker'}]}",
        "{'format': 2, 'overrides': []}"
      })
  void damagedOrLaterFileIsReportedAndKept(String content) throws IOException {
    String json = content.replace('\'', '"');
    Files.writeString(Files.createDirectory(state).resolve("overrides.json"), json);
    assertThatIOException()
        .isThrownBy(() -> file.load(problems))
        .withMessageContainingAll(file.name(), json.contains("2") ? "later version" : "damaged")
        .withMessageNotContaining("marker");
    assertThatIOException().isThrownBy(() -> put(plain("a", "1")));
    assertThat(stored()).isEqualTo(json);
  }

  @Test
  void folderThatCannotBeMadeIsExplained() throws IOException {
    Files.writeString(state, "");
    assertThatIOException()
        .isThrownBy(() -> put(plain("a", "1")))
        .withMessageContainingAll(file.name(), "check the state folder");
  }

  @Test
  void instancesThatShareAFolderLoseNoWrite() throws Exception {
    List<Callable<Void>> writes = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      SavedOverride override = plain("k" + i, "v");
      Path spelling = i % 2 == 0 ? state : folder.resolve("./state");
      writes.add(
          () -> {
            new OverrideFile(spelling, null).update(List.of(override), List.of());
            return null;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(4);
    for (Future<Void> write : threads.invokeAll(writes)) {
      write.get();
    }
    threads.shutdown();
    assertThat(file.load(problems)).hasSize(60);
  }
}
