package dev.lamina.runtime.internal.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.ConfigException;
import dev.lamina.Live;
import dev.lamina.Secret;
import dev.lamina.runtime.ConfigBuilder;
import dev.lamina.runtime.LoadedConfig;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemoteReaderTest {
  interface Content {
    void writeTo(Entries out) throws IOException;
  }

  static final Content DOWN =
      out -> {
        throw new IOException("the line is cut");
      };

  /** A store that does what the test says. */
  static final class Scripted implements Source {
    volatile Content content = out -> out.put("port", "80");
    volatile Runnable changed;
    final AtomicInteger callsWithFullHeap = new AtomicInteger();

    void become(Content next) {
      await().until(() -> changed != null);
      content = next;
      changed.run();
    }

    @Override
    public String name() {
      if (callsWithFullHeap.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
        throw new OutOfMemoryError();
      }
      return "store";
    }

    @Override
    public boolean remote() {
      return true;
    }

    @Override
    public void read(Entries out) throws IOException {
      content.writeTo(out);
    }

    @Override
    public void watch(Runnable onChange) {
      changed = onChange;
    }
  }

  record Login(@Secret String pin) {}

  @TempDir Path folder;
  final Scripted store = new Scripted();
  @AutoClose LoadedConfig config = ConfigBuilder.of(Map.of());

  ConfigBuilder builder() {
    store.changed = null;
    return ConfigBuilder.empty().directory(folder).option("state", "state").source(store);
  }

  /** For a store that will not answer. */
  ConfigBuilder impatient() {
    return builder().map(Map.of("Lamina:StartTimeout", "500ms"));
  }

  String state() throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.list(folder.resolve("state"))) {
      for (Path file : files.toList()) {
        all.append(Files.readString(file));
      }
    }
    return all.toString();
  }

  void awaitProblem(String text) {
    await().untilAsserted(() -> assertThat(config.problems().toString()).contains(text));
  }

  @Test
  void startRetriesUntilTheStoreAnswers() {
    AtomicInteger reads = new AtomicInteger();
    store.content =
        out -> (reads.incrementAndGet() < 3 ? DOWN : new Scripted().content).writeTo(out);
    config = builder().build();
    assertThat(config.get("port")).isEqualTo("80");
    assertThat(config.problems()).isEmpty();
  }

  @Test
  void aFailureOfTheReaderItselfEndsWithTheNextGoodRead() {
    config = builder().build();
    await().until(() -> store.changed != null);

    // The second call is the one that reports the first.
    store.callsWithFullHeap.set(2);
    store.become(out -> out.put("port", "81"));

    await().until(() -> config.get("port").equals("81") && config.problems().isEmpty());
  }

  @Test
  void startGivesUpWithTheCause() {
    store.content = DOWN;
    assertThatThrownBy(impatient()::build)
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("store: the line is cut");
  }

  @Test
  void startGivesUpOnAStoreThatHangs() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    store.content = out -> release.join();
    assertThatThrownBy(impatient()::build).hasMessageContaining("no answer in 500ms");
    release.complete(null);
  }

  @Test
  void storeThatHangsDelaysNeitherFilesNorOverrides() throws IOException {
    Path file = Files.writeString(folder.resolve("app.json"), "{\"zone\": \"a\"}");
    config = builder().source("app.json").build();
    CompletableFuture<Void> entered = new CompletableFuture<>();
    CompletableFuture<Void> release = new CompletableFuture<>();
    store.become(
        out -> {
          entered.complete(null);
          release.join();
        });
    entered.join();
    config.overrides().set("port", "81");
    assertThat(config.get("port")).isEqualTo("81");
    Files.writeString(file, "{\"zone\": \"b\"}");
    await().until(() -> config.get("zone").equals("b"));
    release.complete(null);
  }

  @Test
  void outageKeepsTheValuesAndEndsByItself() {
    config = builder().build();
    store.become(DOWN);
    awaitProblem("the line is cut");
    assertThat(config.get("port")).isEqualTo("80");
    store.content = out -> out.put("port", "81");
    await().until(() -> config.get("port").equals("81") && config.problems().isEmpty());
  }

  @Test
  void providerThatThrowsAnErrorIsReportedAndReadAgain() {
    config = builder().build();
    store.become(
        out -> {
          throw new AssertionError("marker");
        });
    awaitProblem("AssertionError");
    assertThat(config.problems().toString()).doesNotContain("marker");
    store.content = out -> out.put("port", "81");
    await().until(() -> config.get("port").equals("81"));
  }

  @Test
  void cacheIsWrittenBeforeTheStartReturns() throws IOException {
    config = builder().option("watch", "false").build();
    assertThat(state()).contains("\"80\"");
  }

  @Test
  void cacheHoldsTheLastVersionThatWasAccepted() {
    config = builder().build();
    Live<Integer> port = config.live("port", Integer.class);
    store.become(out -> out.put("port", "81"));
    await().until(() -> port.get() == 81);
    store.become(out -> out.put("port", "eighty"));
    awaitProblem("eighty");
    config.close();

    store.content = DOWN;
    config = impatient().build();
    assertThat(config.get("port")).isEqualTo("81");
    assertThat(config.problems().toString()).contains("the line is cut");
  }

  @Test
  void cacheBelongsToOneEnvironment() {
    builder().environment("Staging").build().close();
    store.content = DOWN;
    assertThatThrownBy(impatient()::build).isInstanceOf(ConfigException.class);
  }

  @Test
  void secretIsCachedOnlyWithAKey() throws IOException {
    config = builder().build();
    store.become(out -> out.put("db:url", "postgres://app:marker@db/shop"));
    awaitProblem("keyFile");
    assertThat(folder.resolve("state")).isDirectoryNotContaining("glob:**/cache-*.json");
    assertThat(state()).doesNotContain("marker");
    config.close();

    Files.writeString(folder.resolve("key"), "k".repeat(44));
    builder().option("keyFile", "key").build().close();
    assertThat(state()).contains("encrypted").doesNotContain("marker");
    store.content = DOWN;
    config = impatient().option("keyFile", "key").build();
    assertThat(config.get("db:url")).contains("marker");
  }

  @Test
  void valueThatTurnsOutToBeASecretLeavesTheCache() throws IOException {
    store.content = out -> out.put("login:pin", "marker");
    config = builder().build();
    config.live("login", Login.class);
    awaitProblem("keyFile");
    assertThat(state()).isEmpty();
  }

  @Test
  void optionalStoreThatIsDownJoinsLater() throws SQLException {
    config =
        ConfigBuilder.empty()
            .map(Map.of("Lamina:StartTimeout", "200ms"))
            .source("optional:jdbc:h2:mem:late;DB_CLOSE_DELAY=-1")
            .build();
    awaitProblem("LAMINA_SETTINGS");
    try (var admin = DriverManager.getConnection("jdbc:h2:mem:late");
        var statement = admin.createStatement()) {
      statement.execute(
          "CREATE TABLE lamina_settings AS SELECT 'port' setting_key, '80' setting_value");
    }
    await().until(() -> config.find("port").isPresent() && config.problems().isEmpty());
  }
}
